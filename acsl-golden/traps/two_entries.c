/* Two paths reach the loop with different states. */
int two_entries(int n, int flag) {
  int i = 0, s = 0;
  if (flag)
    goto start;
  s = 10;
start:
  /*@ loop invariant pilat: s == 2*i + \at(s, LoopEntry);
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: i, s;
      loop variant pilat: n - i; */
  while (i < n) {
    i++;
    s += 2;
  }
  //@ assert s >= 2*i;
  return s;
}
