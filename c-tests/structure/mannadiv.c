/* Division by counting. The first branch keeps the invariant only because of its condition. */
int mannadiv(int a, int b) {
  int q = 0, r = 0, left = a;
  while (left != 0) {
    if (r + 1 == b) {
      q++;
      r = 0;
    } else {
      r++;
    }
    left--;
  }
  //@ assert q*b + r == a;
  return q;
}
