/* Multiplication that halves both factors when both are even. */
/*@ ensures \result == x*y; */
int prod4(int x, int y) {
  int a = x, b = y, scale = 1, sum = 0;
  /*@ loop invariant pilat: a*b*scale + sum == x*y;
      loop invariant pilat: 1 <= scale;
      loop assigns pilat: a, b, scale, sum; */
  while (a != 0 && b != 0) {
    if (a % 2 == 0 && b % 2 == 0) {
      a /= 2;
      b /= 2;
      scale *= 4;
    } else if (b % 2 == 0) {
      a--;
      sum += b*scale;
    } else if (a % 2 == 0) {
      b--;
      sum += a*scale;
    } else {
      a--;
      b--;
      sum += (a + b + 1)*scale;
    }
  }
  return sum;
}
