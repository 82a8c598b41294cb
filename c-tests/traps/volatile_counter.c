volatile int ticks;

int volatile_counter(int n) {
  int i = 0;
  ticks = 0;
  while (i < n) {
    i++;
    ticks++;
  }
  //@ assert n >= 0 ==> i == n;
  return ticks;
}
