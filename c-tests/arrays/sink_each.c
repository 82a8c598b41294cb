/*@ requires n >= 1 && \valid(a + (0 .. n - 1));
    assigns a[0 .. n - 1];
    ensures \forall integer p, q; 0 <= p <= q < n ==> a[p] <= a[q]; */
void sort(int *a, int n) {
  for (int i = 1; i < n; i++) {
    int value = a[i], j = i;
    while (j > 0 && a[j - 1] > value) {
      a[j] = a[j - 1];
      j--;
    }
    a[j] = value;
  }
}
