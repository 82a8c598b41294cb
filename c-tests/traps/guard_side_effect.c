/* The invariant holds before the guard runs; sizeof evaluates nothing. */
int guard_side_effect(int n) {
  int i = 0, s = 0;
  while (i++ < n)
    s += (int)sizeof(i++);
  //@ assert s == 4*(i - 1);
  return s;
}
