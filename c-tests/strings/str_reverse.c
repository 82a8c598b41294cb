#include <string.h>
/*@ requires valid_string(s) && strlen(s) < 1000;
    assigns s[0 .. strlen(s) - 1];
    ensures \forall integer k; 0 <= k < \old(strlen(s)) ==> s[k] == \old(s[strlen(s) - 1 - k]); */
void reverse(char *s) {
  int n = strlen(s);
  for (int i = 0, j = n - 1; i < j; i++, j--) {
    char c = s[i];
    s[i] = s[j];
    s[j] = c;
  }
}
