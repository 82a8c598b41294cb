#include <stdbool.h>
/*@ requires \valid_read(a + (0 .. n - 1)) && \valid_read(b + (0 .. n - 1));
    assigns \nothing;
    ensures \result <==> \forall integer k; 0 <= k < n ==> a[k] == b[k]; */
bool same(const unsigned char *a, const unsigned char *b, unsigned n) {
  bool equal = true;
  for (unsigned i = 0; i < n; i++)
    if (a[i] != b[i])
      equal = false;
  return equal;
}
