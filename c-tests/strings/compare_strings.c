// Compares two strings with two stepping parameters.
#include <string.h>
/*@ requires valid_read_string(a) && valid_read_string(b);
    assigns \nothing;
    ensures \result == 1 ==> \forall integer k; 0 <= k <= strlen(a) ==> a[k] == b[k]; */
int same_text(const char *a, const char *b) {
  while (*a && *a == *b) {
    a++;
    b++;
  }
  return *a == *b;
}
