/* Splits a number at a decimal place. */
/*@ requires n >= 0; */
int split_digits(int n, int places) {
  int high = n, low = 0, scale = 1;
  for (int i = 0; i < places; i++) {
    low += scale*(high % 10);
    high /= 10;
    scale *= 10;
  }
  //@ assert high*scale + low == n;
  return low;
}
