// Rotates into a second array in two passes.
/*@ requires 0 < n <= 10000 && 0 <= by < n;
    requires \valid_read(a + (0 .. n - 1)) && \valid(b + (0 .. n - 1));
    requires \separated(a + (0 .. n - 1), b + (0 .. n - 1));
    assigns b[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n - by ==> b[k] == a[k + by];
    ensures \forall integer k; n - by <= k < n ==> b[k] == a[k + by - n]; */
void rotate(const int *a, int *b, int n, int by) {
  int out = 0;
  for (int i = by; i < n; i++, out++)
    b[out] = a[i];
  for (int i = 0; i < by; i++, out++)
    b[out] = a[i];
}
