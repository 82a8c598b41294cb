/* The invariant holds before the guard runs; sizeof evaluates nothing. */
int guard_side_effect(int n) {
  int i = 0, s = 0;
  /*@ loop invariant pilat: s == 4*i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: i, s;
      loop variant pilat: n - i; */
  while (i++ < n)
    s += (int)sizeof(i++);
  //@ assert s == 4*(i - 1);
  return s;
}
