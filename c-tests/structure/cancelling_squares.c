/* No variable is solvable, yet the squares cancel in x - y. */
void cancelling_squares(int x, int y, int n) {
  int i = 0;
  for (; i < n; i++) {
    int square = x*y;
    x += square + 1;
    y += square;
  }
  //@ assert x - y == \at(x - y, Pre) + i;
}
