/* Multiplication by the digits in base three. */
/*@ requires b >= 0;
    ensures \result == a*b; */
int ternary_product(int a, int b) {
  int x = a, y = b, sum = 0;
  /*@ loop invariant pilat: x*y + sum == a*b;
      loop invariant pilat: 0 <= y <= b;
      loop assigns pilat: x, y, sum;
      loop variant pilat: y; */
  while (y > 0) {
    switch (y % 3) {
    case 2:
      sum += x;
      /* falls through */
    case 1:
      sum += x;
    }
    x *= 3;
    y /= 3;
  }
  return sum;
}
