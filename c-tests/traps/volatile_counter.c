volatile int ticks;

int volatile_counter(int n) {
  int i = 0;
  ticks = 0;
  while (i < n) {
    i++;
    ticks++;
  }
  return ticks;
}
