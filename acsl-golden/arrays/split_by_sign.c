/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    assigns a[0 .. n - 1];
    ensures 0 <= \result <= n;
    ensures \forall integer k; 0 <= k < \result ==> a[k] < 0;
    ensures \forall integer k; \result <= k < n ==> a[k] >= 0; */
int split_by_sign(int *a, int n) {
  int front = 0;
  /*@ loop invariant pilat: 0 <= front <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < front ==> a[k] < 0;
      loop invariant pilat: \forall integer k; front <= k < i ==> 0 <= a[k];
      loop assigns pilat: front, i, a[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    if (a[i] < 0) {
      int kept = a[i];
      a[i] = a[front];
      a[front++] = kept;
    }
  return front;
}
