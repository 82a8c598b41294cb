// Keeps the positive cells, and skips the others with continue.
/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    assigns a[0 .. n - 1];
    ensures 0 <= \result <= n;
    ensures \forall integer k; 0 <= k < \result ==> a[k] > 0; */
int keep_positive(int *a, int n) {
  int kept = 0;
  for (int i = 0; i <= n - 1; i++) {
    if (a[i] <= 0)
      continue;
    a[kept] = a[i];
    kept = kept + 1;
  }
  return kept;
}
