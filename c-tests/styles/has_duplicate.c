// Compares every pair of cells.
/*@ requires n >= 0 && \valid_read(a + (0 .. n - 1));
    assigns \nothing;
    ensures \result != 0 <==> \exists integer p, q; 0 <= p < q < n && a[p] == a[q]; */
int has_duplicate(const int *a, int n) {
  for (int i = 0; i < n; i++)
    for (int j = i + 1; j < n; j++)
      if (a[i] == a[j])
        return 1;
  return 0;
}
