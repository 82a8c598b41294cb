/* Division by doubling: the outer invariant needs the inner one. */
int cohendiv(int x, int y) {
  int q = 0, r = x;
  /*@ loop invariant pilat: y*q + r == x;
      loop invariant pilat: 0 <= q;
      loop assigns pilat: q, r;
      loop variant pilat: r - y; */
  while (r >= y) {
    int times = 1, chunk = y;
    /*@ loop invariant pilat: chunk == y*times;
        loop invariant pilat: 1 <= times;
        loop invariant pilat: chunk <= r;
        loop assigns pilat: times, chunk; */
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
