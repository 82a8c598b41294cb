// `by` may point into the array.
/*@ requires n >= 0 && \valid(a + (0 .. n - 1)) && \valid_read(by);
    ensures \forall integer k; 0 <= k < n ==> a[k] == \old(a[k]) + \old(*by); */
void add(int *a, int n, const int *by) {
  /*@ loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: i, a[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    a[i] += *by;
}
