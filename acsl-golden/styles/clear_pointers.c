// Sets a table of pointers to null.
#include <stddef.h>
/*@ requires \valid(slot + (0 .. n - 1));
    assigns slot[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> slot[k] == \null; */
void clear(int **slot, size_t n) {
  /*@ loop invariant pilat: i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> slot[k] == \null;
      loop assigns pilat: i, slot[0 .. n - 1];
      loop variant pilat: n - i; */
  for (size_t i = 0; i < n; i++)
    slot[i] = NULL;
}
