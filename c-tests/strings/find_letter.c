#include <string.h>
/*@ requires valid_read_string(s) && strlen(s) < 1000000;
    assigns \nothing;
    ensures \result >= 0 ==> \result < strlen(s) && s[\result] == letter;
    ensures \result < 0 ==> \forall integer k; 0 <= k < strlen(s) ==> s[k] != letter; */
int find_letter(const char *s, char letter) {
  for (int i = 0; s[i] != '\0'; i++)
    if (s[i] == letter)
      return i;
  return -1;
}
