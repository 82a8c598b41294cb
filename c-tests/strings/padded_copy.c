// The source stalls at its terminator, which then fills the rest of the field.
#include <string.h>

/*@ requires valid_read_string(from) && \valid(to + (0 .. width - 1));
    requires \separated(to + (0 .. width - 1), from + (0 .. strlen(from)));
    assigns to[0 .. width - 1];
    ensures \forall integer k; \old(strlen(from)) <= k < width ==> to[k] == 0; */
void copy_padded(char *to, const char *from, size_t width) {
  while (width) {
    if ((*to = *from) != 0)
      from++;
    to++;
    width--;
  }
}
