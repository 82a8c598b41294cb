#include <string.h>
/*@ requires valid_read_string(s);
    assigns \nothing;
    ensures *\result == 0 && \forall integer k; 0 <= k < \result - s ==> s[k] != 0; */
const char *end_of(const char *s) {
  const char *end = s;
  // WP needs `end` stated as a shift of `s`: `s <= end <= s + strlen(s)` is not proved.
  while (*end)
    end++;
  return end;
}
