/*@ requires a >= 0 && d > 0;
    assigns \nothing;
    ensures \result*d <= a < (\result + 1)*d; */
int shift_divide(int a, int d) {
  int q = 0, r = a, b = d;
  while (r >= b)
    b = 2*b;
  while (b != d) {
    q = 2*q;
    b = b / 2;
    if (r >= b) { q++; r -= b; }
  }
  return q;
}
