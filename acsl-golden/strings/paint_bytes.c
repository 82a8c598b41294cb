// Sets every byte of a buffer to one value, with a moving pointer and a post-decremented count.
#include <stddef.h>
/*@ requires \valid(area + (0 .. todo - 1));
    assigns area[0 .. todo - 1];
    ensures \forall integer k; 0 <= k < todo ==> area[k] == ink; */
void paint_bytes(unsigned char *area, size_t todo, unsigned char ink) {
  unsigned char *pen = area;
  /*@ loop invariant pilat: pen == area + (\at(todo, Pre) - todo);
      loop invariant pilat: todo <= \at(todo, Pre);
      loop invariant pilat: \forall integer k; 0 <= k < \at(todo, Pre) - todo
        ==> area[k] == ink;
      loop assigns pilat: todo, pen, area[0 .. \at(todo, Pre) - 1];
      loop variant pilat: todo; */
  while (todo--)
    *pen++ = ink;
}
