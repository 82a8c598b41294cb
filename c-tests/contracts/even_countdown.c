/* The guard ends the loop only because of a congruence. */
/*@ requires n >= 0;
    ensures \result == n; */
int even_countdown(int n) {
  int left = 2*n, steps = 0;
  while (left != 0) {
    left -= 2;
    steps++;
  }
  return steps;
}
