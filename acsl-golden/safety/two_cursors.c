// options: --rte
// The write index is safe only because it trails twice the read index.
/*@ requires 0 <= n <= 100000 && \valid_read(in + (0 .. n - 1)) && \valid(out + (0 .. 2*n));
    assigns out[0 .. 2*n]; */
void escape(char *out, const char *in, int n) {
  int used = 0;
  /*@ loop invariant pilat: i <= used <= 2*i;
      loop invariant pilat: i <= n;
      loop assigns pilat: used, i, out[0 .. 2*n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    if (in[i] == '"') out[used++] = '\\';
    out[used++] = in[i];
  }
  out[used] = 0;
}
