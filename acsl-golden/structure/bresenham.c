/* The error term of Bresenham's line. */
int bresenham(int dx, int dy) {
  int x = 0, y = 0, error = 2*dy - dx;
  /*@ loop invariant pilat: error == 2*dy*x - 2*dx*y - dx + 2*dy;
      loop invariant pilat: 0 <= y <= x;
      loop invariant pilat: x <= dx + 1 || x == 0;
      loop assigns pilat: x, y, error;
      loop variant pilat: dx - x; */
  for (; x <= dx; x++) {
    if (error >= 0) {
      y++;
      error -= 2*dx;
    }
    error += 2*dy;
  }
  //@ assert error == 2*dy*(x + 1) - dx*(2*y + 1);
  return y;
}
