/* Multiplication by halving. The conditions make both divisions exact. */
/*@ ensures \result == a*b; */
int prodbin(int a, int b) {
  int x = a, y = b, z = 0;
  //@ loop invariant pilat: x*y + z == a*b; loop assigns pilat: x, y, z;
  while (y != 0) {
    if (y % 2 == 0) {
      y = y / 2;
    } else {
      z += x;
      y = (y - 1) / 2;
    }
    x *= 2;
  }
  return z;
}
