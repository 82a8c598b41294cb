/*@ requires n >= 0 && \valid_read(a + (0 .. n - 1));
    assigns \nothing;
    ensures -1 <= \result < n;
    ensures \result >= 0 ==> a[\result] == v;
    behavior sorted:
      assumes \forall integer i, j; 0 <= i <= j < n ==> a[i] <= a[j];
      ensures \result == -1 ==> \forall integer k; 0 <= k < n ==> a[k] != v; */
int search(const int *a, int n, int v) {
  int lo = 0, hi = n - 1;
  /*@ loop invariant pilat: 0 <= lo <= hi + 1;
      loop invariant pilat: hi < n;
      loop invariant pilat: (\forall integer k, j; 0 <= k <= j < n ==> a[k] <= a[j])
        ==> \forall integer k; hi < k < n ==> a[k] != v;
      loop invariant pilat: (\forall integer k, j; 0 <= k <= j < n ==> a[k] <= a[j])
        ==> \forall integer k; 0 <= k < lo ==> a[k] != v;
      loop assigns pilat: lo, hi;
      loop variant pilat: hi - lo; */
  while (lo <= hi) {
    int mid = lo + (hi - lo) / 2;
    if (a[mid] == v) return mid;
    if (a[mid] < v) lo = mid + 1; else hi = mid - 1;
  }
  return -1;
}
