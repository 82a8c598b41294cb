/* Counts the triples k < j < i < n. */
/*@ requires n >= 0;
    ensures 6*\result == n*(n - 1)*(n - 2); */
int tetrahedral(int n) {
  int count = 0;
  for (int i = 0; i < n; i++)
    for (int j = 0; j < i; j++)
      for (int k = 0; k < j; k++)
        count++;
  return count;
}
