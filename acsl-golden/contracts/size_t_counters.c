/* Unsigned variables that the bounds keep from wrapping. */
#include <stddef.h>

/*@ ensures \result == n; */
size_t size_t_counters(size_t n) {
  size_t done = 0, left = n;
  /*@ loop invariant pilat: done + left == n;
      loop assigns pilat: done, left;
      loop variant pilat: left; */
  while (left > 0) {
    left--;
    done++;
  }
  return done;
}
