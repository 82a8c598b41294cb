// Keeps the positive cells, and skips the others with continue.
/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    assigns a[0 .. n - 1];
    ensures 0 <= \result <= n;
    ensures \forall integer k; 0 <= k < \result ==> a[k] > 0; */
int keep_positive(int *a, int n) {
  int kept = 0;
  /*@ loop invariant pilat: 0 <= kept <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < kept ==> 0 < a[k];
      loop assigns pilat: kept, i, a[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i <= n - 1; i++) {
    if (a[i] <= 0)
      continue;
    a[kept] = a[i];
    kept = kept + 1;
  }
  return kept;
}
