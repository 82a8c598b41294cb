// A variable holds the cell before the cursor.
/*@ requires n >= 1 && \valid_read(a + (0 .. n - 1));
    assigns \nothing;
    ensures \result <==> \forall integer i, j; 0 <= i < j < n ==> a[i] < a[j]; */
int is_rising(const int *a, int n) {
  int before = a[0];
  /*@ loop invariant pilat: *a <= before;
      loop invariant pilat: 1 <= i <= n;
      loop invariant pilat: a[i - 1] == before;
      loop invariant pilat: \forall integer k, j; 0 <= k < j < i ==> a[k] < a[j];
      loop assigns pilat: before, i;
      loop variant pilat: n - i; */
  for (int i = 1; i < n; i++) {
    if (a[i] <= before)
      return 0;
    before = a[i];
  }
  return 1;
}
