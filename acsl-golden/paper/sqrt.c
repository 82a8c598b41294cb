/* Integer square root by summing odd numbers. */
/*@ ensures (\result + 1)*(\result + 1) > n; */
int root(int n) {
  int r = 0, odd = 1, square = 1;
  /*@ loop invariant pilat: odd == 2*r + 1;
      loop invariant pilat: square == r*r + 2*r + 1;
      loop invariant pilat: 0 <= r;
      loop assigns pilat: r, odd, square;
      loop variant pilat: n - square; */
  while (square <= n) {
    r++;
    odd += 2;
    square += odd;
  }
  return r;
}
