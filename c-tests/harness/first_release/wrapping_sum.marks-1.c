// options: --assume no-wrap
/* Nothing bounds n, so the sum may wrap. */
unsigned wrapping_sum(unsigned n) {
  unsigned sum = 0, i = 0;
  /*@ loop invariant pilat: sum == 3*i;
      loop invariant pilat: i <= n;
      loop assigns pilat: sum, i;
      loop variant pilat: n - i; */
  for (; i < n; i++) {
    //@ assert pilat_assumed: sum <= 4294967292;
    sum += 3;
  }
  //@ assert sum == 3*n;
  return sum;
}
