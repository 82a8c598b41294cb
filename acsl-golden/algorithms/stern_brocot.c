/* Neighbours in the Stern-Brocot tree have determinant 1. */
int stern_brocot(int top, int bottom) {
  int a = 0, b = 1, c = 1, d = 0;
  /*@ loop invariant pilat: b*c - a*d == 1;
      loop invariant pilat: 0 <= a;
      loop invariant pilat: 1 <= b;
      loop invariant pilat: 1 <= c;
      loop invariant pilat: 0 <= d;
      loop assigns pilat: a, b, c, d; */
  while ((a + c)*bottom != (b + d)*top) {
    if ((a + c)*bottom < (b + d)*top) {
      a += c;
      b += d;
    } else {
      c += a;
      d += b;
    }
  }
  //@ assert b*c - a*d == 1;
  return a + c;
}
