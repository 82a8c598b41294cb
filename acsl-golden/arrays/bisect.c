/*@ requires n >= 0 && \valid_read(a + (0 .. n - 1));
    requires \forall integer p, q; 0 <= p <= q < n ==> a[p] <= a[q];
    assigns \nothing;
    ensures -1 <= \result < n;
    ensures \result >= 0 ==> a[\result] == key;
    ensures \result < 0 ==> \forall integer k; 0 <= k < n ==> a[k] != key; */
int bisect(const int *a, int n, int key) {
  int lo = 0, hi = n - 1;
  /*@ loop invariant pilat: 0 <= lo <= hi + 1;
      loop invariant pilat: hi < n;
      loop invariant pilat: \forall integer k; 0 <= k < lo ==> a[k] != key;
      loop invariant pilat: \forall integer k; hi < k < n ==> a[k] != key;
      loop assigns pilat: lo, hi;
      loop variant pilat: hi - lo; */
  while (lo <= hi) {
    int mid = lo + (hi - lo) / 2;
    if (a[mid] == key) return mid;
    if (a[mid] < key) lo = mid + 1;
    else hi = mid - 1;
  }
  return -1;
}
