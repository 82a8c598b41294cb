/* The loop has two phases. */
/*@ ensures \result == 80; */
int two_speeds(void) {
  int t = 0, height = 20;
  while (t < 100) {
    if (t >= 40)
      height++;
    t++;
  }
  return height;
}
