/*@ requires n >= 0 && \valid(out + (0 .. n - 1));
    assigns out[0 .. n - 1];
    ensures \result == n*n; */
int fill_squares(int *out, int n) {
  int square = 0;
  /*@ loop invariant pilat: square == i*i;
      loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: square, i, out[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    out[i] = square;
    square += 2*i + 1;
  }
  return square;
}
