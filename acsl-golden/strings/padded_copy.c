// The source stalls at its terminator, which then fills the rest of the field.
#include <string.h>

/*@ requires valid_read_string(from) && \valid(to + (0 .. width - 1));
    requires \separated(to + (0 .. width - 1), from + (0 .. strlen(from)));
    assigns to[0 .. width - 1];
    ensures \forall integer k; \old(strlen(from)) <= k < width ==> to[k] == 0; */
void copy_padded(char *to, const char *from, size_t width) {
  /*@ loop invariant pilat: \base_addr(from) == \base_addr(\at(from, Pre));
      loop invariant pilat: *from == \at(from, Pre)[from - \at(from, Pre)];
      loop invariant pilat: to == \at(to, Pre) + (\at(width, Pre) - width);
      loop invariant pilat: \at(from, Pre) <= from;
      loop invariant pilat: width <= \at(width, Pre);
      loop invariant pilat: from - \at(from, Pre) <= strlen{Pre}(\at(from, Pre));
      loop invariant pilat: \at(from, Pre)[from - \at(from, Pre)] == 0
        || from == \at(from, Pre) + (\at(width, Pre) - width);
      loop invariant pilat: \forall integer k; strlen{Pre}(\at(from, Pre)) <= k
        < \at(width, Pre) - width ==> \at(to, Pre)[k] == 0;
      loop assigns pilat: to, from, width, \at(to, Pre)[0 .. \at(width, Pre) - 1];
      loop variant pilat: width; */
  while (width) {
    if ((*to = *from) != 0)
      from++;
    to++;
    width--;
  }
}
