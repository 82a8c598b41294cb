// options: --assume exact-division
/* Eigenvalues 2 and 1/2 multiply to 1. */
void double_halve(int x, int y, int limit) {
  while (x < limit) {
    x = 2*x;
    y = y/2 + 1;
  }
  //@ assert x*y - 2*x == \at(x*y - 2*x, Pre);
}
