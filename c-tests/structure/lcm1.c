/* Two inner loops keep the outer invariant. */
int lcm1(int a, int b) {
  int x = a, y = b, u = b, v = 0;
  while (x != y) {
    while (x > y) {
      x -= y;
      v += u;
    }
    while (y > x) {
      y -= x;
      u += v;
    }
  }
  //@ assert x*(u + v) == a*b;
  return u + v;
}
