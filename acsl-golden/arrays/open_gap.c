/*@ requires 0 <= at <= n < 1000000 && \valid(a + (0 .. n));
    assigns a[at .. n];
    ensures a[at] == value;
    ensures \forall integer k; at < k <= n ==> a[k] == \old(a[k - 1]); */
void insert_at(int *a, int n, int at, int value) {
  /*@ loop invariant pilat: at <= i <= n;
      loop invariant pilat: \forall integer k; i < k <= n ==> a[k] == \at(a[k - 1], Pre);
      loop invariant pilat: \forall integer k; at <= k <= i ==> a[k] == \at(a[k], Pre);
      loop assigns pilat: i, a[at .. n];
      loop variant pilat: i - at; */
  for (int i = n; i > at; i--)
    a[i] = a[i - 1];
  a[at] = value;
}
