/* Extended Euclid by subtraction. The two Bezout identities are inductive only together. */
int euclidex2(int x, int y) {
  int a = x, b = y, p = 1, q = 0, r = 0, s = 1;
  /*@ loop invariant pilat: a == x*p + y*r;
      loop invariant pilat: b == x*q + y*s;
      loop invariant pilat: p*s - q*r == 1;
      loop invariant pilat: 1 <= p;
      loop invariant pilat: q <= 0;
      loop invariant pilat: r <= 0;
      loop invariant pilat: 1 <= s;
      loop assigns pilat: a, b, p, q, r, s; */
  while (a != b) {
    if (a > b) {
      a -= b;
      p -= q;
      r -= s;
    } else {
      b -= a;
      q -= p;
      s -= r;
    }
  }
  //@ assert a == p*x + r*y;
  //@ assert p*s - q*r == 1;
  return a;
}
