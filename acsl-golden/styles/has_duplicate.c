// Compares every pair of cells.
/*@ requires n >= 0 && \valid_read(a + (0 .. n - 1));
    assigns \nothing;
    ensures \result != 0 <==> \exists integer p, q; 0 <= p < q < n && a[p] == a[q]; */
int has_duplicate(const int *a, int n) {
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k, m; 0 <= k < m < n && k < i ==> a[k] != a[m];
      loop assigns pilat: i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    /*@ loop invariant pilat: i < j <= n;
        loop invariant pilat: \forall integer k; i < k < j ==> a[i] != a[k];
        loop assigns pilat: j;
        loop variant pilat: n - j; */
    for (int j = i + 1; j < n; j++)
      if (a[i] == a[j])
        return 1;
  return 0;
}
