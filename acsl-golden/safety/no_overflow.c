// options: --rte
// No contract names the result: the goals are those of -wp-rte.
/*@ requires 0 <= n <= 10000 && \valid_read(level + (0 .. n - 1));
    assigns \nothing; */
int mean_level(const short *level, int n) {
  int sum = 0;
  /*@ loop invariant pilat: i <= n;
      loop invariant pilat: 0 <= sum + 32768*i;
      loop invariant pilat: sum <= 32767*i;
      loop assigns pilat: sum, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    sum += level[i];
  return n ? sum / n : 0;
}
