// A range such as `p[lo .. c - 1]` leaves out the write of the iteration that ends the loop. The
// list of an enclosing loop, and that of a helper, must hold that write too.
void mark(int *p, unsigned char lo, unsigned char hi) {
  for (unsigned char c = lo;; c++) {
    p[c] = 1;
    if (c >= hi) break;
  }
}

// With `hi == 255` the assertion is false.
int marked_last(int *p, int n, unsigned char lo, unsigned char hi) {
  int s = 0;
  p[255] = 0;
  for (int j = 0; j < n; j++) {
    mark(p, lo, hi);
    s += p[255];
  }
  //@ assert s == 0;
  return s;
}

void clear_often(int *p, int n, signed char last) {
  for (int j = 0; j < n; j++)
    for (signed char i = 0;; i++) {
      p[i] = 0;
      if (i >= last) break;
    }
}

void test_at_the_end(int *p, int n, short last) {
  for (int j = 0; j < n; j++) {
    short i = 0;
    do p[i] = 0;
    while (i++ < last);
  }
}

void leave_two_loops(int *p, const int *stop, int n) {
  for (int j = 0; j < n; j++) {
    for (signed char i = 0;; i++)
      for (int k = 0; k < 3; k++) {
        if (k == 2 && i >= stop[0]) goto next;
        p[i] = k;
      }
  next:;
  }
}
