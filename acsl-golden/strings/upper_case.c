// Rewrites a string in place.
#include <string.h>
/*@ requires valid_string(s) && strlen(s) < 1000;
    assigns s[0 .. strlen{Old}(s) - 1];
    ensures \forall integer k; 0 <= k < strlen{Old}(s) ==> !('a' <= s[k] <= 'z'); */
void shout(char *s) {
  /*@ loop invariant pilat: 0 <= i <= strlen{Pre}(s);
      loop invariant pilat: \forall integer k; 0 <= k < i && 'a' <= s[k] ==> '{' <= s[k];
      loop invariant pilat: \forall integer k; i <= k < strlen{Pre}(s)
        ==> s[k] == \at(s[k], Pre);
      loop assigns pilat: i, s[0 .. strlen{Pre}(s) - 1];
      loop variant pilat: strlen{Pre}(s) - i; */
  for (int i = 0; s[i] != 0; i++)
    if (s[i] >= 'a' && s[i] <= 'z')
      s[i] -= 32;
}
