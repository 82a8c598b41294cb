/*@ predicate Swapped{K, L}(int *a, integer n, integer p, integer q) =
      0 <= p < n && 0 <= q < n && \at(a[p], K) == \at(a[q], L) && \at(a[q], K) == \at(a[p], L) &&
      \forall integer k; 0 <= k < n && k != p && k != q ==> \at(a[k], K) == \at(a[k], L);
    axiomatic Rearranging {
      predicate Rearranged{K, L}(int *a, integer n) reads \at(a[0 .. n - 1], K), \at(a[0 .. n - 1], L);
      axiom same{K}: \forall int *a, integer n; Rearranged{K, K}(a, n);
      axiom more{K, L, M}: \forall int *a, integer n, p, q;
        Rearranged{K, L}(a, n) && Swapped{L, M}(a, n, p, q) ==> Rearranged{K, M}(a, n);
    } */

/*@ requires \valid(a + (0 .. n - 1)) && 0 <= p < n && 0 <= q < n;
    assigns a[p], a[q];
    ensures Swapped{Old, Here}(a, n, p, q); */
void swap_cells(int *a, int n, int p, int q);

/*@ requires n >= 1 && \valid(a + (0 .. n - 1));
    assigns a[0 .. n - 1];
    ensures Rearranged{Old, Here}(a, n);
    ensures \forall integer k; 0 <= k < n ==> a[k] <= a[n - 1]; */
void float_largest(int *a, int n) {
  /*@ loop invariant pilat: 0 <= i < n;
      loop invariant pilat: Rearranged{Pre, Here}(a, n);
      loop invariant pilat: \forall integer k; 0 <= k <= i ==> a[k] <= a[i];
      loop assigns pilat: i, a[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n - 1; i++)
    if (a[i] > a[i + 1])
      swap_cells(a, n, i, i + 1);
}
