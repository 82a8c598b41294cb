/*@ requires a >= 0 && b > 0;
    ensures \result*b <= a < (\result + 1)*b; */
int divide(int a, int b) {
  int q = 0, r = a;
  /*@ loop invariant pilat: b*q + r == a;
      loop invariant pilat: 0 <= q;
      loop invariant pilat: 0 <= r;
      loop assigns pilat: q, r;
      loop variant pilat: r - b; */
  while (r >= b) {
    r -= b;
    q++;
  }
  return q;
}
