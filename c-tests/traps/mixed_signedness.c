/* The comparison is unsigned, so it does not show that i < n. */
int mixed_signedness(unsigned n, int i) {
  int steps = 0;
  while (i > n) {
    i++;
    steps++;
  }
  //@ assert i - steps == \at(i, Pre);
  return steps;
}
