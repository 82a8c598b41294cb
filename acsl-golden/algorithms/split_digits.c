/* Splits a number at a decimal place. */
/*@ requires n >= 0; */
int split_digits(int n, int places) {
  int high = n, low = 0, scale = 1;
  /*@ loop invariant pilat: high*scale + low == n;
      loop invariant pilat: 0 <= high <= n;
      loop invariant pilat: 1 <= scale;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= places || i == 0;
      loop assigns pilat: high, low, scale, i;
      loop variant pilat: places - i; */
  for (int i = 0; i < places; i++) {
    low += scale*(high % 10);
    high /= 10;
    scale *= 10;
  }
  //@ assert high*scale + low == n;
  return low;
}
