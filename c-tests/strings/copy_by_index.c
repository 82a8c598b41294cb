// Copies a string by index, and adds the terminator after the loop.
#include <string.h>
/*@ requires valid_read_string(src) && strlen(src) < 1000 && \valid(dst + (0 .. strlen(src)));
    requires \separated(dst + (0 .. strlen(src)), src + (0 .. strlen(src)));
    assigns dst[0 .. strlen{Old}(src)];
    ensures \forall integer k; 0 <= k <= strlen{Old}(src) ==> dst[k] == \old(src[k]); */
void copy_string(char *dst, const char *src) {
  int i = 0;
  while (src[i]) {
    dst[i] = src[i];
    i++;
  }
  dst[i] = 0;
}
