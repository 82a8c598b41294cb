/* x*y is not kept: y may be odd. */
int odd_halving(int x, int y) {
  while (y > 1) {
    x *= 2;
    y /= 2;
  }
  //@ assert y <= \at(y, Pre);
  return x;
}
