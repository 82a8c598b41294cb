#include <ctype.h>
/*@ requires n >= 0 && \valid(s + (0 .. n - 1));
    requires \forall integer k; 0 <= k < n ==> 32 <= s[k] < 127;
    assigns s[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> !('a' <= s[k] <= 'z'); */
void upper(char *s, int n) {
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i && 'a' <= s[k] ==> '{' <= s[k];
      loop invariant pilat: \forall integer k; i <= k < n ==> s[k] == \at(s[k], Pre);
      loop assigns pilat: i, s[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    s[i] = toupper(s[i]);
}
