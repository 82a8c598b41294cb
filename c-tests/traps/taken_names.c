/* k is taken twice over, and `real` and `integer` cannot be written in ACSL. */
#define k1 40

int taken_names(int x, int y, int k) {
  while (x > k + k1) {
    x--;
    y++;
  }
  //@ assert x + y == \at(x + y, Pre);
  return y;
}

int reserved_names(int real, int integer) {
  while (real > 0) {
    real--;
    integer++;
  }
  return integer;
}
