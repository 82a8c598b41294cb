// Sets every byte of a buffer to one value, with a moving pointer and a post-decremented count.
#include <stddef.h>
/*@ requires \valid(area + (0 .. todo - 1));
    assigns area[0 .. todo - 1];
    ensures \forall integer k; 0 <= k < todo ==> area[k] == ink; */
void paint_bytes(unsigned char *area, size_t todo, unsigned char ink) {
  unsigned char *pen = area;
  while (todo--)
    *pen++ = ink;
}
