/* Division as hardware does it. */
int hard(int a, int b) {
  int q = 0, r = a, step = b, bit = 1;
  while (r >= step) {
    step *= 2;
    bit *= 2;
  }
  while (bit != 1) {
    step /= 2;
    bit /= 2;
    if (r >= step) {
      r -= step;
      q += bit;
    }
  }
  //@ assert q*b + r == a;
  return q;
}
