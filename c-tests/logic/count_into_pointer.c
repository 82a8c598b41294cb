// Counts into an output parameter.
/*@ logic integer evens(int *a, integer n) = n <= 0 ? 0 : evens(a, n - 1) + (a[n - 1] % 2 == 0 ? 1 : 0); */
/*@ requires n >= 0 && \valid_read(a + (0 .. n - 1)) && \valid(count);
    assigns *count;
    ensures *count == evens(a, n); */
void count_evens(int *a, int n, unsigned long *count) {
  *count = 0;
  for (int i = 0; i < n; i++)
    if (a[i] % 2 == 0)
      ++*count;
}
