// Right: GCC and Frama-C 25 take different branches, so no clause depends on STEP.
// never: s == (15|31)\*i
#include <stdlib.h>
#if RAND_MAX > 32767
#define STEP 31
#else
#define STEP 15
#endif
int bits(int n) {
  int s = 0;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: s, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) s += STEP;
  return s;
}
