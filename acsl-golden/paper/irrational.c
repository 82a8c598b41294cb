/* Eigenvalues +-sqrt(2): rational invariants appear at degree 2. */
void irrational(int limit) {
  int x = 1, y = 1;
  /*@ loop invariant pilat: 2*x*x + y*y == 3*x*y;
      loop invariant pilat: 1 <= x;
      loop invariant pilat: 1 <= y;
      loop assigns pilat: x, y;
      loop variant pilat: 2147483648*\max(2*limit - x - y, 0) + limit - x; */
  while (x < limit) {
    int old = x;
    x = y;
    y = 2*old;
  }
  //@ assert 2*x*x + y*y == 3*x*y;
}
