/*@ requires b >= 0;
    ensures \result == a*b; */
int multiply(int a, int b) {
  int product = 0;
  while (b > 0) {
    product += a;
    b--;
  }
  return product;
}
