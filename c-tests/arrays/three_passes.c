/*@ requires 0 <= n <= 1000 && \valid(a + (0 .. n - 1)) && \valid(b + (0 .. n - 1));
    requires \separated(a + (0 .. n - 1), b + (0 .. n - 1));
    assigns a[0 .. n - 1], b[0 .. n - 1];
    ensures \result == n*n; */
int three_passes(int *a, int *b, int n) {
  int total = 0;
  for (int i = 0; i < n; i++)
    a[i] = i;
  for (int i = 0; i < n; i++)
    b[i] = 2*a[i] + 1;
  for (int i = 0; i < n; i++)
    total += b[i];
  return total;
}
