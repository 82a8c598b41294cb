/* Two inner loops keep the outer invariant. */
int lcm1(int a, int b) {
  int x = a, y = b, u = b, v = 0;
  /*@ loop invariant pilat: x*u + y*v == a*b;
      loop invariant pilat: y <= b;
      loop assigns pilat: x, y, u, v; */
  while (x != y) {
    //@ loop invariant pilat: x*u + y*v == \at(x*u + y*v, LoopEntry); loop assigns pilat: x, v;
    while (x > y) {
      x -= y;
      v += u;
    }
    //@ loop invariant pilat: y*v + x*u == \at(y*v + x*u, LoopEntry); loop assigns pilat: y, u;
    while (y > x) {
      y -= x;
      u += v;
    }
  }
  //@ assert x*(u + v) == a*b;
  return u + v;
}
