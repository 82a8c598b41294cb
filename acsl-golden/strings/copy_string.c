// Copies a string in the guard of an empty loop.
#include <string.h>
/*@ requires valid_read_string(src) && \valid(dst + (0 .. strlen(src)));
    requires \separated(dst + (0 .. strlen(src)), src + (0 .. strlen(src)));
    assigns dst[0 .. strlen{Old}(src)];
    ensures \forall integer k; 0 <= k <= strlen{Old}(src) ==> dst[k] == \old(src[k]); */
void copy_string(char *dst, const char *src) {
  /*@ loop invariant pilat: \base_addr(dst) == \base_addr(\at(dst, Pre));
      loop invariant pilat: src == \at(src, Pre) + (dst - \at(dst, Pre));
      loop invariant pilat: \at(dst, Pre) <= dst;
      loop invariant pilat: dst - \at(dst, Pre) <= strlen{Pre}(\at(src, Pre));
      loop invariant pilat: \forall integer k; 0 <= k < dst - \at(dst, Pre)
        ==> \at(dst, Pre)[k] == \at(src[k], Pre);
      loop assigns pilat: dst, src, \at(dst, Pre)[0 .. strlen{Pre}(\at(src, Pre))];
      loop variant pilat: strlen{Pre}(\at(src, Pre)) - (dst - \at(dst, Pre)); */
  while ((*dst++ = *src++) != '\0')
    ;
}
