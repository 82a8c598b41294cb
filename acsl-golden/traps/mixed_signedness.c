/* The comparison is unsigned, so it does not show that i < n. */
int mixed_signedness(unsigned n, int i) {
  int steps = 0;
  //@ ghost int k = i; // pilat
  /*@ loop invariant pilat: i == steps + k;
      loop invariant pilat: k <= i;
      loop assigns pilat: i, steps; */
  while (i > n) {
    i++;
    steps++;
  }
  //@ assert i - steps == \at(i, Pre);
  return steps;
}
