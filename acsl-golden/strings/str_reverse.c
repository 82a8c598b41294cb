#include <string.h>
/*@ requires valid_string(s) && strlen(s) < 1000;
    assigns s[0 .. strlen(s) - 1];
    ensures \forall integer k; 0 <= k < \old(strlen(s)) ==> s[k] == \old(s[strlen(s) - 1 - k]); */
void reverse(char *s) {
  int n = strlen(s);
  /*@ loop invariant pilat: i + j == \at(j, LoopEntry);
      loop invariant pilat: 0 <= i <= j + 1;
      loop invariant pilat: \forall integer k; 0 <= k < i
        ==> s[k] == \at(s[strlen(s) - k - 1], Pre);
      loop invariant pilat: \forall integer k; j < k < strlen{Pre}(s)
        ==> s[k] == \at(s[strlen(s) - k - 1], Pre);
      loop invariant pilat: \forall integer k; i <= k <= j ==> s[k] == \at(s[k], Pre);
      loop assigns pilat: i, j, s[0 .. \at(j, LoopEntry)];
      loop variant pilat: j - i; */
  for (int i = 0, j = n - 1; i < j; i++, j--) {
    char c = s[i];
    s[i] = s[j];
    s[j] = c;
  }
}
