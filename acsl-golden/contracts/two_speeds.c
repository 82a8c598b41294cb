/* The loop has two phases. */
/*@ ensures \result == 80; */
int two_speeds(void) {
  int t = 0, height = 20;
  /*@ loop invariant pilat: 0 <= t <= 100;
      loop invariant pilat: t <= 40 ==> height == 20;
      loop invariant pilat: 40 <= t ==> t == height + 20;
      loop assigns pilat: t, height;
      loop variant pilat: 100 - t; */
  while (t < 100) {
    if (t >= 40)
      height++;
    t++;
  }
  return height;
}
