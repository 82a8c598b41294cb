// The length of a string, up to a limit.
#include <stddef.h>
/*@ requires \valid_read(s + (0 .. limit - 1));
    assigns \nothing;
    ensures \result <= limit && (\result < limit ==> s[\result] == 0);
    ensures \forall integer k; 0 <= k < \result ==> s[k] != 0; */
size_t bounded_length(const char *s, size_t limit) {
  const char *p;
  for (p = s; limit-- && *p != '\0'; ++p)
    ;
  return p - s;
}
