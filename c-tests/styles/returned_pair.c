// Returns both extremes in a structure that a helper builds.
struct pair { int low, high; };

/*@ assigns \nothing;
    ensures \result.low == low && \result.high == high; */
struct pair pair_of(int low, int high);

/*@ requires n > 0 && \valid_read(a + (0 .. n - 1));
    assigns \nothing;
    ensures \forall integer k; 0 <= k < n ==> \result.low <= a[k] <= \result.high; */
struct pair span(const int *a, int n) {
  int low = a[0], high = a[0];
  for (int i = 1; i < n; i++) {
    if (a[i] < low)
      low = a[i];
    if (a[i] > high)
      high = a[i];
  }
  return pair_of(low, high);
}
