/* The goal needs the meaning of `&`, which WP's provers lack. */
/*@ requires b >= 0;
    ensures \result == a*b; */
int shifts_and_masks(int a, int b) {
  int x = a, y = b, sum = 0;
  while (y != 0) {
    if (y & 1)
      sum += x;
    x *= 2;
    y >>= 1;
  }
  return sum;
}
