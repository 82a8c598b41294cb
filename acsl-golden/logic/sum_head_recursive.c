// Adds up forwards, against a definition that takes the first cell off.
/*@ logic integer sum(int *a, integer n) = n <= 0 ? 0 : a[0] + sum(a + 1, n - 1); */
/*@ requires n >= 0 && \valid_read(a + (0 .. n - 1));
    assigns \nothing;
    ensures \result == sum(a, n); */
long total(int *a, int n) {
  long s = 0;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: s == sum(a, n) - sum(a + i, n - i);
      loop assigns pilat: s, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    s += a[i];
  return s;
}
