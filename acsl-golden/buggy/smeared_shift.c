// The loop runs the wrong way, and copies a[0] everywhere.
/*@ requires n >= 1 && \valid(a + (0 .. n - 1));
    ensures \forall integer k; 1 <= k < n ==> a[k] == \old(a[k - 1]); */
void shift(int *a, int n) {
  /*@ loop invariant pilat: 1 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> a[k] == \at(*a, Pre);
      loop assigns pilat: i, a[1 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 1; i < n; i++)
    a[i] = a[i - 1];
}
