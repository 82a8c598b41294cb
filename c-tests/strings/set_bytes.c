// Fills memory through a cast from a void pointer.
#include <stddef.h>
/*@ requires \valid((char *)s + (0 .. count - 1));
    assigns ((char *)s)[0 .. count - 1];
    ensures \forall integer k; 0 <= k < count ==> ((char *)s)[k] == c; */
void *set_bytes(void *s, char c, size_t count) {
  char *xs = s;
  while (count--)
    *xs++ = c;
  return s;
}
