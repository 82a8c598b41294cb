/* twice == 2*i is false once twice wraps. */
unsigned unsigned_wraps(unsigned n) {
  unsigned i = 0, twice = 0;
  while (i < n) {
    i++;
    twice += 2;
  }
  //@ assert i == n;
  return twice;
}
