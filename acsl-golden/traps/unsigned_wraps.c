/* twice == 2*i is false once twice wraps. */
unsigned unsigned_wraps(unsigned n) {
  unsigned i = 0, twice = 0;
  //@ loop invariant pilat: i <= n; loop assigns pilat: i, twice; loop variant pilat: n - i;
  while (i < n) {
    i++;
    twice += 2;
  }
  //@ assert i == n;
  return twice;
}
