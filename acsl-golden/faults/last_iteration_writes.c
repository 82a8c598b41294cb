// A range such as `p[lo .. c - 1]` leaves out the write of the iteration that ends the loop. The
// list of an enclosing loop, and that of a helper, must hold that write too.
//@ assigns pilat: p[lo .. 255];
void mark(int *p, unsigned char lo, unsigned char hi) {
  /*@ loop invariant pilat: lo <= c;
      loop invariant pilat: c <= hi || c == lo;
      loop invariant pilat: \forall integer k; lo <= k < c ==> p[k] == 1;
      loop assigns pilat: c, p[lo .. c - 1];
      loop variant pilat: hi - c; */
  for (unsigned char c = lo;; c++) {
    p[c] = 1;
    if (c >= hi) break;
  }
}

// With `hi == 255` the assertion is false.
int marked_last(int *p, int n, unsigned char lo, unsigned char hi) {
  int s = 0;
  p[255] = 0;
  /*@ loop invariant pilat: 0 <= j;
      loop invariant pilat: j <= n || j == 0;
      loop assigns pilat: s, j, p[lo .. 255];
      loop variant pilat: n - j; */
  for (int j = 0; j < n; j++) {
    mark(p, lo, hi);
    s += p[255];
  }
  //@ assert s == 0;
  return s;
}

void clear_often(int *p, int n, signed char last) {
  /*@ loop invariant pilat: 0 <= j;
      loop invariant pilat: j <= n || j == 0;
      loop assigns pilat: j, p[0 .. 127];
      loop variant pilat: n - j; */
  for (int j = 0; j < n; j++)
    /*@ loop invariant pilat: 0 <= i;
        loop invariant pilat: i <= last || i == 0;
        loop invariant pilat: \forall integer k; 0 <= k < i ==> p[k] == 0;
        loop assigns pilat: i, p[0 .. i - 1];
        loop variant pilat: last - i; */
    for (signed char i = 0;; i++) {
      p[i] = 0;
      if (i >= last) break;
    }
}

void test_at_the_end(int *p, int n, short last) {
  /*@ loop invariant pilat: 0 <= j;
      loop invariant pilat: j <= n || j == 0;
      loop assigns pilat: j, p[0 .. 32767];
      loop variant pilat: n - j; */
  for (int j = 0; j < n; j++) {
    short i = 0;
    /*@ loop invariant pilat: 0 <= i;
        loop invariant pilat: i <= last || i == 0;
        loop invariant pilat: \forall integer k; 0 <= k < i ==> p[k] == 0;
        loop assigns pilat: i, p[0 .. i - 1];
        loop variant pilat: last - i; */
    do p[i] = 0;
    while (i++ < last);
  }
}

void leave_two_loops(int *p, const int *stop, int n) {
  /*@ loop invariant pilat: 0 <= j;
      loop invariant pilat: j <= n || j == 0;
      loop assigns pilat: j, p[-128 .. 127];
      loop variant pilat: n - j; */
  for (int j = 0; j < n; j++) {
    //@ loop assigns pilat: i, p[-128 .. 127];
    for (signed char i = 0;; i++)
      //@ loop invariant pilat: 0 <= k <= 3; loop assigns pilat: k, p[i]; loop variant pilat: 3 - k;
      for (int k = 0; k < 3; k++) {
        if (k == 2 && i >= stop[0]) goto next;
        p[i] = k;
      }
  next:;
  }
}
