// options: --rte
// The write index is safe only because it trails twice the read index.
/*@ requires 0 <= n <= 100000 && \valid_read(in + (0 .. n - 1)) && \valid(out + (0 .. 2*n));
    assigns out[0 .. 2*n]; */
void escape(char *out, const char *in, int n) {
  int used = 0;
  for (int i = 0; i < n; i++) {
    if (in[i] == '"') out[used++] = '\\';
    out[used++] = in[i];
  }
  out[used] = 0;
}
