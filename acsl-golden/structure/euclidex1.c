/* Extended Euclid with the quotient from an inner loop. */
int euclidex1(int x, int y) {
  int a = x, b = y, p = 1, q = 0, r = 0, s = 1;
  /*@ loop invariant pilat: a == x*p + y*r;
      loop invariant pilat: b == x*q + y*s;
      loop assigns pilat: a, b, p, q, r, s; */
  while (b != 0) {
    int rest = a, quotient = 0, old;
    /*@ loop invariant pilat: rest + b*quotient == a;
        loop invariant pilat: 0 <= quotient;
        loop assigns pilat: rest, quotient; */
    while (rest >= b) {
      rest -= b;
      quotient++;
    }
    a = b;
    b = rest;
    old = p, p = q, q = old - quotient*q;
    old = r, r = s, s = old - quotient*s;
  }
  //@ assert a == p*x + r*y;
  return a;
}
