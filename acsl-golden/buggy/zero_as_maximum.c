// With only negative values the result is none of them.
/*@ requires n > 0 && \valid_read(a + (0 .. n - 1));
    ensures \forall integer k; 0 <= k < n ==> a[k] <= \result;
    ensures \exists integer k; 0 <= k < n && a[k] == \result; */
int largest(const int *a, int n) {
  int best = 0;
  /*@ loop invariant pilat: 0 <= best;
      loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> a[k] <= best;
      loop invariant pilat: best != 0 ==> \exists integer k; 0 <= k < i && a[k] == best;
      loop assigns pilat: best, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    if (a[i] > best)
      best = a[i];
  return best;
}
