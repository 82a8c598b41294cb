/* Irrational eigenvalues, determinant -1: the invariant has degree 4. */
int fibonacci(int limit) {
  int a = 0, b = 1;
  /*@ loop invariant pilat: a*a*a*a + 2*a*a*a*b - a*a*b*b - 2*a*b*b*b + b*b*b*b == 1;
      loop invariant pilat: 0 <= a;
      loop invariant pilat: 1 <= b;
      loop assigns pilat: a, b;
      loop variant pilat: \max(limit - a - b, 0) + limit - b; */
  while (b < limit) {
    int next = a + b;
    a = b;
    b = next;
  }
  //@ assert (a*a + a*b - b*b)*(a*a + a*b - b*b) == 1;
  return a;
}
