/*@ requires n >= 0 && \valid_read(a + (0 .. n - 1));
    assigns \nothing;
    ensures 0 <= \result <= n;
    ensures \result == n <==> \forall integer k; 0 <= k < n ==> a[k] == 0;
    ensures \result == 0 <==> \forall integer k; 0 <= k < n ==> a[k] != 0; */
int zeros(const int *a, int n) {
  int c = 0;
  /*@ loop invariant pilat: 0 <= c <= i <= n;
      loop invariant pilat: c != i ==> \exists integer k; 0 <= k < i && a[k] != 0;
      loop invariant pilat: c == 0 ==> \forall integer k; 0 <= k < i ==> a[k] != 0;
      loop invariant pilat: c != 0 ==> \exists integer k; 0 <= k < i && a[k] == 0;
      loop invariant pilat: c == i ==> \forall integer k; 0 <= k < i ==> a[k] == 0;
      loop assigns pilat: c, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    if (a[i] == 0) c++;
  return c;
}
