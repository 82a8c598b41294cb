#include <string.h>
/*@ requires valid_string(s);
    ensures 0 <= \result <= \old(strlen(s));
    ensures \forall integer k; \result <= k < \old(strlen(s)) ==> \old(s[k]) == ' ';
    ensures \result > 0 ==> s[\result - 1] != ' ';
    assigns \nothing; */
size_t trimmed_length(const char *s) {
  size_t n = strlen(s);
  /*@ loop invariant pilat: n <= \at(n, LoopEntry);
      loop invariant pilat: \forall integer k; n <= k < strlen(s) ==> s[k] == ' ';
      loop assigns pilat: n;
      loop variant pilat: n; */
  while (n > 0 && s[n - 1] == ' ')
    n--;
  return n;
}
