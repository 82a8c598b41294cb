// Fills memory through a cast from a void pointer.
#include <stddef.h>
/*@ requires \valid((char *)s + (0 .. count - 1));
    assigns ((char *)s)[0 .. count - 1];
    ensures \forall integer k; 0 <= k < count ==> ((char *)s)[k] == c; */
void *set_bytes(void *s, char c, size_t count) {
  char *xs = s;
  /*@ loop invariant pilat: xs == ((char *)s) + (\at(count, Pre) - count);
      loop invariant pilat: count <= \at(count, Pre);
      loop invariant pilat: \forall integer k; 0 <= k < \at(count, Pre) - count
        ==> ((char *)s)[k] == c;
      loop assigns pilat: count, xs, ((char *)s)[0 .. \at(count, Pre) - 1];
      loop variant pilat: count; */
  while (count--)
    *xs++ = c;
  return s;
}
