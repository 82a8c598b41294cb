/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    requires \forall integer k; 0 <= k < n ==> 0 <= a[k] <= 2;
    assigns a[0 .. n - 1];
    ensures \forall integer i, j; 0 <= i <= j < n ==> a[i] <= a[j]; */
void flag(int *a, int n) {
  int lo = 0, mid = 0, hi = n;
  /*@ loop invariant pilat: 0 <= lo <= mid <= hi <= n;
      loop invariant pilat: \forall integer k; 0 <= k < lo ==> a[k] == 0;
      loop invariant pilat: \forall integer k; hi <= k < n ==> a[k] != 0;
      loop invariant pilat: \forall integer k; hi <= k < n ==> a[k] != 1;
      loop invariant pilat: \forall integer k; 0 <= k < n ==> 0 <= a[k] <= 2;
      loop invariant pilat: \forall integer k; lo <= k < mid ==> a[k] == 1;
      loop assigns pilat: lo, mid, hi, a[0 .. n - 1];
      loop variant pilat: hi - mid; */
  while (mid < hi) {
    int v = a[mid];
    if (v == 0) { a[mid] = a[lo]; a[lo] = v; lo++; mid++; }
    else if (v == 1) mid++;
    else { hi--; a[mid] = a[hi]; a[hi] = v; }
  }
}
