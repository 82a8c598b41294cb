/* z + x*y is not kept: -3 % 2 is -1, so the else branch may lose a unit. */
/*@ assigns \nothing; */
int negative_remainder(int x, int y) {
  int z = 0;
  //@ loop assigns pilat: x, y, z; loop variant pilat: \abs(y);
  while (y != 0) {
    if (y % 2 == 1) {
      z += x;
      y--;
    }
    x *= 2;
    y /= 2;
  }
  return z;
}
