// Binary search that keeps a start and a length.
#include <stddef.h>
/*@ requires \valid_read(a + (0 .. n - 1));
    requires \forall integer p, q; 0 <= p < q < n ==> a[p] <= a[q];
    assigns \nothing;
    ensures \result <= n;
    ensures \forall integer k; 0 <= k < n ==> (k < \result <==> a[k] < key); */
size_t lower_bound(const int *a, size_t n, int key) {
  size_t first = 0, length = n;
  while (length > 0) {
    size_t half = length / 2;
    if (a[first + half] < key) {
      first += half + 1;
      length -= half + 1;
    } else {
      length = half;
    }
  }
  return first;
}
