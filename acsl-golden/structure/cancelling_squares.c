/* No variable is solvable, yet the squares cancel in x - y. */
void cancelling_squares(int x, int y, int n) {
  int i = 0;
  /*@ loop invariant pilat: x - y - i == \at(x - y, LoopEntry);
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: x, y, i;
      loop variant pilat: n - i; */
  for (; i < n; i++) {
    int square = x*y;
    x += square + 1;
    y += square;
  }
  //@ assert x - y == \at(x - y, Pre) + i;
}
