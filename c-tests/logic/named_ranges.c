/*@ predicate Below{L}(int *a, integer from, integer to, integer top) =
      \forall integer k; from <= k < to ==> a[k] < top;
    predicate Below{L}(int *a, integer n, integer top) = Below(a, 0, n, top);
    predicate Shifted{K, L}(int *a, integer from, integer to, integer by) =
      \forall integer k; from <= k < to ==> \at(a[k], L) == \at(a[k], K) + by; */

/*@ requires n >= 0 && \valid(a + (0 .. n - 1)) && Below(a, n, 100);
    assigns a[0 .. n - 1];
    ensures Shifted{Old, Here}(a, 0, n, 1) && Below(a, n, 101); */
void raise_all(int *a, int n) {
  for (int i = 0; i < n; i++)
    a[i]++;
}
