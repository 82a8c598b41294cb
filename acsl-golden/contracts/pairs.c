/*@ requires n >= 0;
    ensures 2*\result == n*(n - 1); */
int pairs(int n) {
  int count = 0;
  /*@ loop invariant pilat: 2*count == i*i - i;
      loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: count, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    /*@ loop invariant pilat: 2*count == 2*j + i*i - i;
        loop invariant pilat: 0 <= j <= i;
        loop assigns pilat: count, j;
        loop variant pilat: i - j; */
    for (int j = 0; j < i; j++)
      count++;
  }
  return count;
}
