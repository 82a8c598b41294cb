// Copies a string in the guard of an empty loop.
#include <string.h>
/*@ requires valid_read_string(src) && \valid(dst + (0 .. strlen(src)));
    requires \separated(dst + (0 .. strlen(src)), src + (0 .. strlen(src)));
    assigns dst[0 .. strlen{Old}(src)];
    ensures \forall integer k; 0 <= k <= strlen{Old}(src) ==> dst[k] == \old(src[k]); */
void copy_string(char *dst, const char *src) {
  while ((*dst++ = *src++) != '\0')
    ;
}
