/*@ requires n >= 0;
    ensures 2*\result == n*(n + 1); */
int triangle(int n) {
  int sum = 0;
  for (int i = 1; i <= n; i++)
    sum += i;
  return sum;
}
