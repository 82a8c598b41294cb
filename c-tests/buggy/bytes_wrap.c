// A byte does not hold every index.
/*@ requires 0 <= n <= 300 && \valid(a + (0 .. n - 1));
    ensures \forall integer k; 0 <= k < n ==> a[k] == k; */
void number(unsigned char *a, int n) {
  for (int i = 0; i < n; i++)
    a[i] = i;
}
