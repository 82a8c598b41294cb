/* Reads only: the counters split the index. */
/*@ requires n >= 0 && \valid_read(a + (0 .. n - 1));
    assigns \nothing;
    ensures 0 <= \result <= n; */
int count_signs(const int *a, int n) {
  int negative = 0, other = 0;
  /*@ loop invariant pilat: i == negative + other;
      loop invariant pilat: 0 <= negative <= i <= n;
      loop assigns pilat: negative, other, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    if (a[i] < 0)
      negative++;
    else
      other++;
  }
  //@ assert negative + other == n;
  return negative;
}
