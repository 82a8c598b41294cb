/*@ requires n > 0 && \valid_read(a + (0 .. n - 1));
    assigns \nothing;
    ensures 0 <= \result < n;
    ensures \forall integer k; 0 <= k < n ==> a[k] <= a[\result]; */
int max(const int *a, int n) {
  int x = 0, y = n - 1;
  while (x != y) {
    if (a[x] <= a[y]) x++; else y--;
  }
  return x;
}
