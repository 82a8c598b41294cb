// `sum` reads the cells that the loop has just cleared.
/*@ logic integer sum(int *a, integer n) = n <= 0 ? 0 : sum(a, n - 1) + a[n - 1]; */

/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    ensures \result == sum(a, n); */
long drain(int *a, int n) {
  long total = 0;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> a[k] == 0;
      loop assigns pilat: total, i, a[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    total += a[i];
    a[i] = 0;
  }
  return total;
}
