// Compares two strings with two stepping parameters.
#include <string.h>
/*@ requires valid_read_string(a) && valid_read_string(b);
    assigns \nothing;
    ensures \result == 1 ==> \forall integer k; 0 <= k <= strlen(a) ==> a[k] == b[k]; */
int same_text(const char *a, const char *b) {
  /*@ loop invariant pilat: \base_addr(a) == \base_addr(\at(a, Pre));
      loop invariant pilat: *a == \at(a, Pre)[a - \at(a, Pre)];
      loop invariant pilat: b == \at(b, Pre) + (a - \at(a, Pre));
      loop invariant pilat: \at(a, Pre) <= a;
      loop invariant pilat: a - \at(a, Pre) <= strlen(\at(a, Pre));
      loop invariant pilat: \forall integer k; 0 <= k < a - \at(a, Pre)
        ==> \at(a, Pre)[k] == \at(b, Pre)[k];
      loop assigns pilat: a, b;
      loop variant pilat: strlen(\at(a, Pre)) - (a - \at(a, Pre)); */
  while (*a && *a == *b) {
    a++;
    b++;
  }
  return *a == *b;
}
