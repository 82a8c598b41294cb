// options: --rte
/*@ requires 0 <= n && \valid_read(data + (0 .. n - 1)) && \valid(bins + (0 .. 255));
    assigns bins[0 .. 255]; */
void histogram(const unsigned char *data, int n, int *bins) {
  for (int b = 0; b < 256; b++)
    bins[b] = 0;
  for (int i = 0; i < n; i++)
    bins[data[i]]++;
}
