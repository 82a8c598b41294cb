// options: --assume exact-division
/* Square root, two bits at a time. */
int dijkstra(int n) {
  int p = 0, q = 1, r = n;
  while (q <= n)
    q *= 4;
  while (q != 1) {
    q /= 4;
    int trial = p + q;
    p /= 2;
    if (r >= trial) {
      p += q;
      r -= trial;
    }
  }
  //@ assert p*p + r == n;
  return p;
}
