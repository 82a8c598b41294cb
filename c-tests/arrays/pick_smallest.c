/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    assigns a[0 .. n - 1];
    ensures \forall integer p, q; 0 <= p <= q < n ==> a[p] <= a[q]; */
void sort(int *a, int n) {
  for (int i = 0; i < n; i++) {
    int best = i;
    for (int j = i + 1; j < n; j++)
      if (a[j] < a[best])
        best = j;
    int kept = a[i];
    a[i] = a[best];
    a[best] = kept;
  }
}
