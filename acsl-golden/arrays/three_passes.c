/*@ requires 0 <= n <= 1000 && \valid(a + (0 .. n - 1)) && \valid(b + (0 .. n - 1));
    requires \separated(a + (0 .. n - 1), b + (0 .. n - 1));
    assigns a[0 .. n - 1], b[0 .. n - 1];
    ensures \result == n*n; */
int three_passes(int *a, int *b, int n) {
  int total = 0;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> a[k] == k;
      loop assigns pilat: i, a[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    a[i] = i;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> b[k] == 2*a[k] + 1;
      loop assigns pilat: i, b[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    b[i] = 2*a[i] + 1;
  /*@ loop invariant pilat: total == i*i;
      loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: total, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    total += b[i];
  return total;
}
