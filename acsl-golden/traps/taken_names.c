/* k is taken twice over, and `real` and `integer` cannot be written in ACSL. */
#define k1 40

int taken_names(int x, int y, int k) {
  /*@ loop invariant pilat: x + y == \at(x + y, LoopEntry);
      loop invariant pilat: x <= \at(x, LoopEntry);
      loop invariant pilat: k + 40 <= x || x == \at(x, LoopEntry);
      loop assigns pilat: x, y;
      loop variant pilat: x - k; */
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
