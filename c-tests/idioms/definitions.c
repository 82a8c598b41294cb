/* Contracts that use definitions, conditionals and `\min`. */

/*@ predicate is_array(int *a, integer n) = n >= 0 && \valid(a + (0 .. n - 1));
    logic integer triangle(integer n) = n*(n + 1)/2; */

/*@ requires is_array(a, n); assigns a[0 .. n - 1]; ensures \result == triangle(n); */
int running_sums(int *a, int n) {
  int sum = 0;
  for (int i = 0; i != n; i++) {
    sum += i + 1;
    a[i] = sum;
  }
  return sum;
}

/*@ requires n >= 0; ensures \result == \min(n, 10); */
int saturate(int n) {
  int level = 0;
  for (int i = 0; i < n; i++)
    if (level < 10)
      level++;
  return level;
}

/*@ requires n >= 0; ensures \result == (n % 2 == 0 ? 1 : -1); */
int alternate(int n) {
  int sign = 1;
  for (int i = 0; i < n; i++)
    sign = -sign;
  return sign;
}
