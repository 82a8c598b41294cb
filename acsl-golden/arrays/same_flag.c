#include <stdbool.h>
/*@ requires \valid_read(a + (0 .. n - 1)) && \valid_read(b + (0 .. n - 1));
    assigns \nothing;
    ensures \result <==> \forall integer k; 0 <= k < n ==> a[k] == b[k]; */
bool same(const unsigned char *a, const unsigned char *b, unsigned n) {
  bool equal = true;
  /*@ loop invariant pilat: i <= n;
      loop invariant pilat: equal != 0 ==> \forall integer k; 0 <= k < i ==> a[k] == b[k];
      loop invariant pilat: equal == 0 ==> \exists integer k; 0 <= k < i && a[k] != b[k];
      loop assigns pilat: equal, i;
      loop variant pilat: n - i; */
  for (unsigned i = 0; i < n; i++)
    if (a[i] != b[i])
      equal = false;
  return equal;
}
