/* Greatest common divisor and least common multiple together. */
int lcm2(int a, int b) {
  int x = a, y = b, u = b, v = a;
  //@ loop invariant pilat: x*u + y*v == 2*a*b; loop assigns pilat: x, y, u, v;
  while (x != y) {
    if (x > y) {
      x -= y;
      v += u;
    } else {
      y -= x;
      u += v;
    }
  }
  //@ assert x*(u + v) == 2*a*b;
  return (u + v) / 2;
}
