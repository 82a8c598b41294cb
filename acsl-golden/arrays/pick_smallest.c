/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    assigns a[0 .. n - 1];
    ensures \forall integer p, q; 0 <= p <= q < n ==> a[p] <= a[q]; */
void sort(int *a, int n) {
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k, m; 0 <= k <= m < n && k < i ==> a[k] <= a[m];
      loop assigns pilat: i, a[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    int best = i;
    /*@ loop invariant pilat: i <= best < j <= n;
        loop invariant pilat: \forall integer k; i <= k < j ==> a[best] <= a[k];
        loop assigns pilat: best, j;
        loop variant pilat: n - j; */
    for (int j = i + 1; j < n; j++)
      if (a[j] < a[best])
        best = j;
    int kept = a[i];
    a[i] = a[best];
    a[best] = kept;
  }
}
