/* Evaluates a quadratic at consecutive points with additions only. */
/*@ requires n >= 0;
    ensures \result == a*n*n + b*n + c; */
int forward_differences(int a, int b, int c, int n) {
  int value = c, slope = a + b;
  /*@ loop invariant pilat: slope == 2*a*x + a + b;
      loop invariant pilat: value == a*x*x + b*x + c;
      loop invariant pilat: 0 <= x <= n;
      loop assigns pilat: value, slope, x;
      loop variant pilat: n - x; */
  for (int x = 0; x != n; x++) {
    value += slope;
    slope += 2*a;
  }
  return value;
}
