// Sets a table of pointers to null.
#include <stddef.h>
/*@ requires \valid(slot + (0 .. n - 1));
    assigns slot[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> slot[k] == \null; */
void clear(int **slot, size_t n) {
  for (size_t i = 0; i < n; i++)
    slot[i] = NULL;
}
