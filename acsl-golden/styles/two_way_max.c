/*@ requires n > 0 && \valid_read(a + (0 .. n - 1));
    assigns \nothing;
    ensures 0 <= \result < n;
    ensures \forall integer k; 0 <= k < n ==> a[k] <= a[\result]; */
int max(const int *a, int n) {
  int x = 0, y = n - 1;
  /*@ loop invariant pilat: 0 <= x <= y < n;
      loop invariant pilat: \forall integer k; 0 <= k < x && a[x] < a[k] ==> a[k] <= a[y];
      loop invariant pilat: \forall integer k; y < k < n && a[x] < a[k] ==> a[k] <= a[y];
      loop assigns pilat: x, y;
      loop variant pilat: y - x; */
  while (x != y) {
    if (a[x] <= a[y]) x++; else y--;
  }
  return x;
}
