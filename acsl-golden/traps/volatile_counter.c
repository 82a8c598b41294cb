volatile int ticks;

int volatile_counter(int n) {
  int i = 0;
  ticks = 0;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: i, ticks;
      loop variant pilat: n - i; */
  while (i < n) {
    i++;
    ticks++;
  }
  //@ assert n >= 0 ==> i == n;
  return ticks;
}
