// Only the inner loops move the indices.
/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    assigns a[0 .. n - 1];
    ensures 0 <= \result <= n;
    ensures \forall integer k; 0 <= k < \result ==> a[k] % 2 == 0;
    ensures \forall integer k; \result <= k < n ==> a[k] % 2 != 0; */
int evens_first(int *a, int n) {
  int i = 0, j = n - 1;
  for (;;) {
    while (i <= j && a[i] % 2 == 0)
      i++;
    while (i <= j && a[j] % 2 != 0)
      j--;
    if (i > j)
      return i;
    int held = a[i];
    a[i] = a[j];
    a[j] = held;
  }
}
