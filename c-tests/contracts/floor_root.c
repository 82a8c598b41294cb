/*@ requires n >= 0;
    ensures \result*\result <= n < (\result + 1)*(\result + 1); */
int floor_root(int n) {
  int r = 0, odd = 1, square = 1;
  while (square <= n) {
    r++;
    odd += 2;
    square += odd;
  }
  return r;
}
