// The postconditions that the goals need: a bound, a closed form, and one from before the loop.
static int larger(int a, int b) { return a > b ? a : b; }

/*@ assigns \nothing; ensures \result >= 0; */
int peak(const int *values, int n) {
  int most = 0;
  for (int i = 0; i < n; i++)
    most = larger(most, values[i]);
  return most;
}

static int twice(int n) {
  int sum = 0;
  for (int i = 0; i < n; i++)
    sum += 2;
  return sum;
}

/*@ requires n >= 0; ensures \result == n*(n - 1); */
int pairs(int n) {
  int sum = 0;
  for (int i = 0; i < n; i++)
    sum += twice(i);
  return sum;
}

static int clamp(int n) { return n < 0 ? 0 : n > 9 ? 9 : n; }

/*@ ensures 0 <= \result <= 27; */
int steps(int wanted) {
  int n = clamp(wanted), total = 0;
  for (int i = 0; i < n; i++)
    total += 3;
  return total;
}
