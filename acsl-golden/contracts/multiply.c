/*@ requires b >= 0;
    ensures \result == a*b; */
int multiply(int a, int b) {
  int product = 0;
  //@ ghost int k = b; // pilat
  /*@ loop invariant pilat: a*b + product == a*k;
      loop invariant pilat: 0 <= b <= k;
      loop assigns pilat: b, product;
      loop variant pilat: b; */
  while (b > 0) {
    product += a;
    b--;
  }
  return product;
}
