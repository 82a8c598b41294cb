#include <stddef.h>
/*@ requires n > 0 && \valid_read(a + (0 .. n - 1)) && \valid(low) && \valid(high);
    requires \separated(low, high, a + (0 .. n - 1));
    assigns *low, *high;
    ensures \forall integer k; 0 <= k < n ==> *low <= a[k] <= *high;
    ensures \exists integer k; 0 <= k < n && a[k] == *low;
    ensures \exists integer k; 0 <= k < n && a[k] == *high; */
void extremes(const long *a, size_t n, long *low, long *high) {
  long lo = a[0], hi = a[0];
  for (size_t i = 1; i < n; i++) {
    if (a[i] < lo) lo = a[i];
    else if (a[i] > hi) hi = a[i];
  }
  *low = lo;
  *high = hi;
}
