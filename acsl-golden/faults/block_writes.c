// WP follows `memset` only on a `char *`, and cannot prove its preconditions on other types.
#include <string.h>

struct cell { struct cell *next; int value; };

/*@ requires n >= 0;
    ensures \result == n; */
int blank(struct cell *cells, unsigned char *bytes, int n) {
  int i, scratch[4];
  /*@ loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: i, scratch[0 .. 3], cells[0 .. n - 1], bytes[0 .. 15],
        { *q | char *q };
      loop variant pilat: n - i; */
  for (i = 0; i < n; i++) {
    memset(&cells[i], 0, sizeof cells[i]);
    memset(scratch, 0, sizeof scratch);
    memcpy(bytes, scratch, 16);
  }
  return i;
}
