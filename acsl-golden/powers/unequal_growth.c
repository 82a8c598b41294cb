/*@ assigns \nothing; */
int event(void);

void grow(void) {
  long x = 1, y = 1;
  /*@ loop invariant pilat: y*y == x*x*x*x*x;
      loop invariant pilat: 1 <= x;
      loop invariant pilat: 1 <= y;
      loop assigns pilat: x, y; */
  while (event()) {
    x *= 4;
    y *= 32;
  }
  //@ assert y*y == x*x*x*x*x;
}
