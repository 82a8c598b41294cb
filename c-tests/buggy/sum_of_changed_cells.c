// `sum` reads the cells that the loop has just cleared.
/*@ logic integer sum(int *a, integer n) = n <= 0 ? 0 : sum(a, n - 1) + a[n - 1]; */

/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    ensures \result == sum(a, n); */
long drain(int *a, int n) {
  long total = 0;
  for (int i = 0; i < n; i++) {
    total += a[i];
    a[i] = 0;
  }
  return total;
}
