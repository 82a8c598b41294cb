/*@ requires n >= 0;
    ensures 2*\result == n*(n - 1); */
int pairs(int n) {
  int count = 0;
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < i; j++)
      count++;
  }
  return count;
}
