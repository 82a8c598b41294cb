// What an initialiser leaves out is zero.
struct counter { int hits; long bytes; };

/*@ requires n >= 0 && \forall integer k; 0 <= k < n ==> 0 <= marks[k] < 64;
    ensures 0 <= \result <= n; */
int sevens(const int *marks, int n) {
  int counts[64] = {0};
  for (int i = 0; i < n; i++)
    counts[marks[i]]++;
  return counts[7];
}

/*@ ensures \result == 70; */
int total(void) {
  int grid[20][10] = {{0}}, weights[40] = {5, 7}, sum = 0;
  struct counter counters[12] = {0};
  for (int i = 0; i < 10; i++)
    sum += grid[i][i] + counters[i].hits + weights[i + 2] + weights[1];
  return sum;
}
