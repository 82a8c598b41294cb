// A `char *` that is given to `memset` may stand for an object of another type.
#include <string.h>

struct point { int x, y; };
struct entry { char name[4]; int length; };

int through_cast(void) {
  struct point p = {1, 2};
  /*@ loop invariant pilat: 0 <= i <= 3;
      loop assigns pilat: p, i, { *q | char *q };
      loop variant pilat: 3 - i; */
  for (int i = 0; i < 3; i++)
    memset((char *)&p, 0, sizeof p);
  return p.x;
}

void past_member(struct entry *e) {
  //@ loop invariant pilat: 0 <= i <= 3; loop variant pilat: 3 - i;
  for (int i = 0; i < 3; i++)
    memset(e->name, 0, sizeof *e);
}

int all_rows(void) {
  int grid[4][4];
  /*@ loop invariant pilat: 0 <= i <= 3;
      loop assigns pilat: i, grid[0 .. 3][0 .. 3], { *q | char *q };
      loop variant pilat: 3 - i; */
  for (int i = 0; i < 3; i++)
    memset(grid, 0, sizeof grid);
  return grid[3][3];
}
