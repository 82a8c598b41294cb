// Adds up forwards, against a definition that moves the start of a range.
/*@ logic integer sum(int *a, integer from, integer to) = from >= to ? 0 : a[from] + sum(a, from + 1, to); */
/*@ requires n >= 0 && \valid_read(a + (0 .. n - 1));
    assigns \nothing;
    ensures \result == sum(a, 0, n); */
long total(int *a, int n) {
  long s = 0;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: s == sum(a, 0, n) - sum(a, i, n);
      loop assigns pilat: s, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    s += a[i];
  return s;
}
