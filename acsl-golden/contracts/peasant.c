/* The remainder is 0 or 1 only because y stays non-negative. */
/*@ requires b >= 0;
    ensures \result == a*b; */
int peasant(int a, int b) {
  int x = a, y = b, z = 0;
  /*@ loop invariant pilat: x*y + z == a*b;
      loop invariant pilat: 0 <= y <= b;
      loop assigns pilat: x, y, z;
      loop variant pilat: y; */
  while (y != 0) {
    if (y % 2 == 1)
      z += x;
    x *= 2;
    y /= 2;
  }
  return z;
}
