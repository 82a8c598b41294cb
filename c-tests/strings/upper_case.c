// Rewrites a string in place.
#include <string.h>
/*@ requires valid_string(s) && strlen(s) < 1000;
    assigns s[0 .. strlen{Old}(s) - 1];
    ensures \forall integer k; 0 <= k < strlen{Old}(s) ==> !('a' <= s[k] <= 'z'); */
void shout(char *s) {
  for (int i = 0; s[i] != 0; i++)
    if (s[i] >= 'a' && s[i] <= 'z')
      s[i] -= 32;
}
