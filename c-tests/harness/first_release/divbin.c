// options: --assume exact-division
/* Binary long division. Halving `step` is exact, but no condition says so. */
int divbin(int a, int b) {
  int q = 0, r = a, step = b;
  while (r >= step)
    step *= 2;
  while (step != b) {
    q *= 2;
    step /= 2;
    if (r >= step) {
      q++;
      r -= step;
    }
  }
  //@ assert q*b + r == a;
  return q;
}
