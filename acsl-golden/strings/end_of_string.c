#include <string.h>
/*@ requires valid_read_string(s);
    assigns \nothing;
    ensures *\result == 0 && \forall integer k; 0 <= k < \result - s ==> s[k] != 0; */
const char *end_of(const char *s) {
  const char *end = s;
  // WP needs `end` stated as a shift of `s`: `s <= end <= s + strlen(s)` is not proved.
  /*@ loop invariant pilat: \base_addr(end) == \base_addr(s);
      loop invariant pilat: *end == s[end - s];
      loop invariant pilat: s <= end;
      loop invariant pilat: end - s <= strlen(s);
      loop assigns pilat: end;
      loop variant pilat: strlen(s) - (end - s); */
  while (*end)
    end++;
  return end;
}
