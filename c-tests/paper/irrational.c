/* Eigenvalues +-sqrt(2): rational invariants appear at degree 2. */
void irrational(int limit) {
  int x = 1, y = 1;
  while (x < limit) {
    int old = x;
    x = y;
    y = 2*old;
  }
  //@ assert 2*x*x + y*y == 3*x*y;
}
