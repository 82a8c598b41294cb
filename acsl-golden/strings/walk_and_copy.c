#include <stddef.h>
/*@ requires \valid(to + (0 .. n - 1)) && \valid_read(from + (0 .. n - 1));
    requires \separated(to + (0 .. n - 1), from + (0 .. n - 1));
    assigns to[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> to[k] == from[k]; */
void copy(char *to, const char *from, size_t n) {
  /*@ loop invariant pilat: to == \at(to, Pre) + (\at(n, Pre) - n);
      loop invariant pilat: from == \at(from, Pre) + (\at(n, Pre) - n);
      loop invariant pilat: n <= \at(n, Pre);
      loop invariant pilat: \forall integer k; 0 <= k < \at(n, Pre) - n
        ==> \at(to, Pre)[k] == \at(from, Pre)[k];
      loop assigns pilat: to, from, n, \at(to, Pre)[0 .. \at(n, Pre) - 1];
      loop variant pilat: n; */
  while (n--)
    *to++ = *from++;
}
