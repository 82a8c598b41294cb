// Packs pairs of decimal characters into bytes with two moving pointers; stops at a bad character.
#include <stddef.h>

/*@ requires \valid(out + (0 .. pairs - 1)) && \valid_read(text + (0 .. 2*pairs - 1));
    requires \separated(out + (0 .. pairs - 1), text + (0 .. 2*pairs - 1));
    assigns out[0 .. pairs - 1];
    ensures \result == 0 || \result == 1;
    ensures \result == 1 ==> \forall integer k; 0 <= k < 2*pairs ==> '0' <= text[k] <= '9'; */
int pack_digits(unsigned char *out, const char *text, size_t pairs) {
  while (pairs--) {
    int tens = *text++ - '0';
    int ones = *text++ - '0';
    if (tens < 0 || tens > 9 || ones < 0 || ones > 9)
      return 0;
    *out++ = (unsigned char)(10*tens + ones);
  }
  return 1;
}
