// options: --rte
// One loop stores indices, and the next uses them.
/*@ requires 0 <= n <= 64 && \valid_read(weight + (0 .. n - 1));
    assigns \nothing; */
int heaviest_odd(const int *weight, int n) {
  int picked[64], count = 0, best = 0;
  for (int i = 0; i < n; i++)
    if (weight[i] % 2)
      picked[count++] = i;
  for (int j = 0; j < count; j++)
    if (weight[picked[j]] > best)
      best = weight[picked[j]];
  return best;
}
