/* Irrational eigenvalues, determinant -1: the invariant has degree 4. */
int fibonacci(int limit) {
  int a = 0, b = 1;
  while (b < limit) {
    int next = a + b;
    a = b;
    b = next;
  }
  //@ assert (a*a + a*b - b*b)*(a*a + a*b - b*b) == 1;
  return a;
}
