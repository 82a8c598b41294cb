/*@ requires 0 <= at <= n < 1000000 && \valid(a + (0 .. n));
    assigns a[at .. n];
    ensures a[at] == value;
    ensures \forall integer k; at < k <= n ==> a[k] == \old(a[k - 1]); */
void insert_at(int *a, int n, int at, int value) {
  for (int i = n; i > at; i--)
    a[i] = a[i - 1];
  a[at] = value;
}
