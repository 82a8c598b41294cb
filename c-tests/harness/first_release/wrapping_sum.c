// options: --assume no-wrap
/* Nothing bounds n, so the sum may wrap. */
unsigned wrapping_sum(unsigned n) {
  unsigned sum = 0, i = 0;
  for (; i < n; i++) {
    sum += 3;
  }
  //@ assert sum == 3*n;
  return sum;
}
