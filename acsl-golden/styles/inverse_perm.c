/*@ requires n >= 0 && \valid_read(a + (0 .. n - 1)) && \valid(b + (0 .. n - 1));
    requires \separated(a + (0 .. n - 1), b + (0 .. n - 1));
    requires \forall integer k; 0 <= k < n ==> 0 <= a[k] < n;
    requires \forall integer j, k; 0 <= j < k < n ==> a[j] != a[k];
    assigns b[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> b[a[k]] == k; */
void invert(const int *a, int *b, int n) {
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> b[a[k]] == k;
      loop assigns pilat: i, b[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    b[a[i]] = i;
}
