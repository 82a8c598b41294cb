#include <string.h>
/*@ requires valid_string(s);
    ensures 0 <= \result <= \old(strlen(s));
    ensures \forall integer k; \result <= k < \old(strlen(s)) ==> \old(s[k]) == ' ';
    ensures \result > 0 ==> s[\result - 1] != ' ';
    assigns \nothing; */
size_t trimmed_length(const char *s) {
  size_t n = strlen(s);
  while (n > 0 && s[n - 1] == ' ')
    n--;
  return n;
}
