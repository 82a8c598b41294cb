// options: --rte
// No contract names the result: the goals are those of -wp-rte.
/*@ requires 0 <= n <= 10000 && \valid_read(level + (0 .. n - 1));
    assigns \nothing; */
int mean_level(const short *level, int n) {
  int sum = 0;
  for (int i = 0; i < n; i++)
    sum += level[i];
  return n ? sum / n : 0;
}
