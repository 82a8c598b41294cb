/* Two paths reach the loop with different states. */
int two_entries(int n, int flag) {
  int i = 0, s = 0;
  if (flag)
    goto start;
  s = 10;
start:
  while (i < n) {
    i++;
    s += 2;
  }
  //@ assert s >= 2*i;
  return s;
}
