/* Division by doubling: the outer invariant needs the inner one. */
int cohendiv(int x, int y) {
  int q = 0, r = x;
  while (r >= y) {
    int times = 1, chunk = y;
    while (r >= 2*chunk) {
      times *= 2;
      chunk *= 2;
    }
    r -= chunk;
    q += times;
  }
  //@ assert q*y + r == x;
  return q;
}
