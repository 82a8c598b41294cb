// Weaves two arrays into one.
/*@ requires 0 <= n <= 1000 && \valid_read(l + (0 .. n - 1)) && \valid_read(r + (0 .. n - 1));
    requires \valid(out + (0 .. 2*n - 1));
    requires \separated(out + (0 .. 2*n - 1), l + (0 .. n - 1));
    requires \separated(out + (0 .. 2*n - 1), r + (0 .. n - 1));
    assigns out[0 .. 2*n - 1];
    ensures \forall integer k; 0 <= k < n ==> out[2*k] == l[k] && out[2*k + 1] == r[k]; */
void weave(const int *l, const int *r, int *out, int n) {
  int w = 0;
  for (int i = 0; i < n; i++) {
    out[w++] = l[i];
    out[w++] = r[i];
  }
}
