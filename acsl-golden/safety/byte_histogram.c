// options: --rte
/*@ requires 0 <= n && \valid_read(data + (0 .. n - 1)) && \valid(bins + (0 .. 255));
    assigns bins[0 .. 255]; */
void histogram(const unsigned char *data, int n, int *bins) {
  /*@ loop invariant pilat: 0 <= b <= 256;
      loop invariant pilat: \forall integer k; 0 <= k < b ==> bins[k] == 0;
      loop assigns pilat: b, bins[0 .. 255];
      loop variant pilat: 256 - b; */
  for (int b = 0; b < 256; b++)
    bins[b] = 0;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < 256
        ==> bins[k] <= i + \at(bins[k], LoopEntry);
      loop assigns pilat: i, bins[0 .. 255];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    bins[data[i]]++;
}
