/* Extended Euclid as people write it, with / and %. */
int euclid_operators(int x, int y) {
  int a = x, b = y, p = 1, q = 0, r = 0, s = 1;
  /*@ loop invariant pilat: a == x*p + y*r;
      loop invariant pilat: b == x*q + y*s;
      loop assigns pilat: a, b, p, q, r, s;
      loop variant pilat: \abs(b); */
  while (b != 0) {
    int quotient = a / b, rest = a % b;
    int next_q = p - quotient*q, next_s = r - quotient*s;
    a = b, p = q, r = s;
    b = rest, q = next_q, s = next_s;
  }
  //@ assert a == p*x + r*y;
  return a;
}
