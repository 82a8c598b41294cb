/*@ requires a >= 0 && b > 0;
    ensures \result*b <= a < (\result + 1)*b; */
int divide(int a, int b) {
  int q = 0, r = a;
  while (r >= b) {
    r -= b;
    q++;
  }
  return q;
}
