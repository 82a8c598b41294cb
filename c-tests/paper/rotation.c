/* Eigenvalues +-i. */
void rotation(int x, int y, int turns) {
  for (; turns > 0; turns--) {
    int old = x;
    x = -y;
    y = old;
  }
  //@ assert x*x + y*y == \at(x*x + y*y, Pre);
}
