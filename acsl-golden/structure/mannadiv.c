/* Division by counting. The first branch keeps the invariant only because of its condition. */
int mannadiv(int a, int b) {
  int q = 0, r = 0, left = a;
  /*@ loop invariant pilat: b*q + r + left == a;
      loop invariant pilat: 0 <= q;
      loop invariant pilat: q + left <= a;
      loop assigns pilat: q, r, left; */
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
