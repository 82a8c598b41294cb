// Adds up from the last cell, against a definition over a range.
/*@ logic integer sum(int *a, integer from, integer to) = from >= to ? 0 : a[from] + sum(a, from + 1, to); */
/*@ requires n >= 0 && \valid_read(a + (0 .. n - 1));
    assigns \nothing;
    ensures \result == sum(a, 0, n); */
long total(int *a, int n) {
  long s = 0;
  int i = n;
  while (i > 0)
    s += a[--i];
  return s;
}
