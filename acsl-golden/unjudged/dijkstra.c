// options: --assume exact-division
/* Square root, two bits at a time. */
int dijkstra(int n) {
  int p = 0, q = 1, r = n;
  //@ loop invariant pilat: 1 <= q; loop assigns pilat: q; loop variant pilat: n - q;
  while (q <= n)
    q *= 4;
  //@ ghost int k = q; // pilat
  /*@ loop invariant pilat: p*p + q*r == n*q;
      loop invariant pilat: 0 <= p;
      loop invariant pilat: 1 <= q <= k;
      loop invariant pilat: r <= n;
      loop assigns pilat: p, q, r;
      loop variant pilat: q; */
  while (q != 1) {
    //@ assert pilat_assumed: q % 4 == 0;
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
