/* Integer square root by summing odd numbers. */
/*@ ensures (\result + 1)*(\result + 1) > n; */
int root(int n) {
  int r = 0, odd = 1, square = 1;
  while (square <= n) {
    r++;
    odd += 2;
    square += odd;
  }
  return r;
}
