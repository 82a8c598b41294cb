/*@ requires n >= 1 && \valid(a + (0 .. n - 1));
    assigns a[0 .. n - 1];
    ensures \forall integer p, q; 0 <= p <= q < n ==> a[p] <= a[q]; */
void sort(int *a, int n) {
  /*@ loop invariant pilat: 1 <= i <= n;
      loop invariant pilat: \forall integer k, m; 0 <= k <= m < i ==> a[k] <= a[m];
      loop assigns pilat: i, a[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 1; i < n; i++) {
    int value = a[i], j = i;
    /*@ loop invariant pilat: 0 <= j <= i;
        loop invariant pilat: \forall integer k, m; 0 <= k <= m < i ==> a[k] <= a[m];
        loop invariant pilat: \forall integer k, m; j <= k <= m <= i ==> a[k] <= a[m];
        loop invariant pilat: \forall integer k; j < k <= i ==> value < a[k];
        loop assigns pilat: j, a[1 .. i];
        loop variant pilat: j; */
    while (j > 0 && a[j - 1] > value) {
      a[j] = a[j - 1];
      j--;
    }
    a[j] = value;
  }
}
