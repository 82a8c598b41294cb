/* The error term of Bresenham's line. */
int bresenham(int dx, int dy) {
  int x = 0, y = 0, error = 2*dy - dx;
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
