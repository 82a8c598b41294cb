// Bubble sort whose outer counter runs down.
/*@ requires n > 0 && \valid(a + (0 .. n - 1));
    assigns a[0 .. n - 1];
    ensures \forall integer i, j; 0 <= i <= j <= n - 1 ==> a[i] <= a[j]; */
void bubble(int *a, int n) {
  int i, j, t;
  /*@ loop invariant pilat: 0 <= i < n;
      loop invariant pilat: \forall integer k, m; 0 <= k <= m < n && i < m ==> a[k] <= a[m];
      loop assigns pilat: i, j, t, a[0 .. n - 1];
      loop variant pilat: i; */
  for (i = n - 1; i > 0; i--)
    /*@ loop invariant pilat: 0 <= j <= i;
        loop invariant pilat: \forall integer k, m; 0 <= k <= m < n && i < m ==> a[k] <= a[m];
        loop invariant pilat: \forall integer k; 0 <= k <= j ==> a[k] <= a[j];
        loop assigns pilat: j, t, a[0 .. i];
        loop variant pilat: i - j; */
    for (j = 0; j < i; j++)
      if (a[j] > a[j + 1]) {
        t = a[j];
        a[j] = a[j + 1];
        a[j + 1] = t;
      }
}
