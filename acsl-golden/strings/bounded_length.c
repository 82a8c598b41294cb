// The length of a string, up to a limit.
#include <stddef.h>
/*@ requires \valid_read(s + (0 .. limit - 1));
    assigns \nothing;
    ensures \result <= limit && (\result < limit ==> s[\result] == 0);
    ensures \forall integer k; 0 <= k < \result ==> s[k] != 0; */
size_t bounded_length(const char *s, size_t limit) {
  const char *p;
  /*@ loop invariant pilat: p == s + (\at(limit, Pre) - limit);
      loop invariant pilat: limit <= \at(limit, Pre);
      loop invariant pilat: \forall integer k; 0 <= k < \at(limit, Pre) - limit ==> s[k] != 0;
      loop assigns pilat: limit, p;
      loop variant pilat: limit; */
  for (p = s; limit-- && *p != '\0'; ++p)
    ;
  return p - s;
}
