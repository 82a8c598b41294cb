/* Fermat's factoring method. */
int fermat2(int n, int root) {
  int u = 2*root + 1, v = 1, r = root*root - n;
  /*@ loop invariant pilat: 4*r == u*u - 2*u - v*v + 2*v - 4*n;
      loop invariant pilat: 2*root < u;
      loop invariant pilat: 1 <= v;
      loop invariant pilat: (u - 1) % 2 == 0;
      loop assigns pilat: u, v, r; */
  while (r != 0) {
    if (r > 0) {
      r -= v;
      v += 2;
    } else {
      r += u;
      u += 2;
    }
  }
  //@ assert 4*n == (u - v)*(u + v - 2);
  return (u - v) / 2;
}
