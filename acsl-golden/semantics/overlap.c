/* Each store may hit the counter, which therefore is not equal to i. */
struct vector {
  int length;
  int items[];
};

/*@ requires \separated(v, count);
    assigns v->items[0 .. 8], *count; */
void flexible_member(struct vector *v, int *count) {
  *count = 0;
  /*@ loop invariant pilat: 0 <= i <= 9;
      loop assigns pilat: i, v->items[0 .. 8], *count;
      loop variant pilat: 9 - i; */
  for (int i = 0; i < 9; i++) {
    v->items[i] = 7;
    *count += 1;
  }
}

int grid[2][2];

void past_the_row(int at) {
  grid[1][0] = 0;
  /*@ loop invariant pilat: 0 <= i <= 9;
      loop assigns pilat: i, grid[0][at], grid[1][0];
      loop variant pilat: 9 - i; */
  for (int i = 0; i < 9; i++) {
    (&grid[0][0])[at] = 7;
    grid[1][0]++;
  }
}

/*@ assigns *byte, *count; */
void through_bytes(unsigned char *byte, int *count) {
  *count = 0;
  /*@ loop invariant pilat: 0 <= i <= 9;
      loop assigns pilat: i, *byte, *count;
      loop variant pilat: 9 - i; */
  for (int i = 0; i < 9; i++) {
    *byte = 7;
    *count += 1;
  }
}

struct pair {
  int count, other;
};

void whole_record(struct pair from) {
  struct pair p = {0, 0};
  /*@ loop invariant pilat: p.count*from.other == p.other*from.count + p.other;
      loop invariant pilat: 0 <= i <= 9;
      loop assigns pilat: p, i;
      loop variant pilat: 9 - i; */
  for (int i = 0; i < 9; i++) {
    p = from;
    p.count++;
  }
  //@ assert from.count == \at(from.count, Pre);
}
