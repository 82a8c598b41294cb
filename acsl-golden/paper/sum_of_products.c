/* Linearising z needs the monomial x*y. */
int sum_of_products(int n) {
  int x = 0, y = 0, z = 0;
  /*@ loop invariant pilat: y == 2*x;
      loop invariant pilat: 3*z == 2*x*x*x - 3*x*x + x;
      loop invariant pilat: 0 <= x;
      loop invariant pilat: x <= n || x == 0;
      loop assigns pilat: x, y, z;
      loop variant pilat: n - x; */
  while (x < n) {
    z += x*y;
    x += 1;
    y += 2;
  }
  //@ assert y == 2*x && 3*z == 2*x*x*x - 3*x*x + x;
  return z;
}
