// Packs pairs of decimal characters into bytes with two moving pointers; stops at a bad character.
#include <stddef.h>

/*@ requires \valid(out + (0 .. pairs - 1)) && \valid_read(text + (0 .. 2*pairs - 1));
    requires \separated(out + (0 .. pairs - 1), text + (0 .. 2*pairs - 1));
    assigns out[0 .. pairs - 1];
    ensures \result == 0 || \result == 1;
    ensures \result == 1 ==> \forall integer k; 0 <= k < 2*pairs ==> '0' <= text[k] <= '9'; */
int pack_digits(unsigned char *out, const char *text, size_t pairs) {
  /*@ loop invariant pilat: out == \at(out, Pre) + (\at(pairs, Pre) - pairs);
      loop invariant pilat: text == \at(text, Pre) + (2*\at(pairs, Pre) - 2*pairs);
      loop invariant pilat: pairs <= \at(pairs, Pre);
      loop invariant pilat: \forall integer k; 0 <= k < 2*\at(pairs, Pre) - 2*pairs
        ==> '0' <= \at(text, Pre)[k] <= '9';
      loop assigns pilat: out, text, pairs, \at(out, Pre)[0 .. \at(pairs, Pre) - 1];
      loop variant pilat: pairs; */
  while (pairs--) {
    int tens = *text++ - '0';
    int ones = *text++ - '0';
    if (tens < 0 || tens > 9 || ones < 0 || ones > 9)
      return 0;
    *out++ = (unsigned char)(10*tens + ones);
  }
  return 1;
}
