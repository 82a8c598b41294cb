/*@ assigns \nothing; */
int event(void);

void grow(void) {
  long x = 1, y = 1;
  while (event()) {
    x *= 4;
    y *= 32;
  }
  //@ assert y*y == x*x*x*x*x;
}
