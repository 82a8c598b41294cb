// The loop runs the wrong way, and copies a[0] everywhere.
/*@ requires n >= 1 && \valid(a + (0 .. n - 1));
    ensures \forall integer k; 1 <= k < n ==> a[k] == \old(a[k - 1]); */
void shift(int *a, int n) {
  for (int i = 1; i < n; i++)
    a[i] = a[i - 1];
}
