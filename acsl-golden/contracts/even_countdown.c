/* The guard ends the loop only because of a congruence. */
/*@ requires n >= 0;
    ensures \result == n; */
int even_countdown(int n) {
  int left = 2*n, steps = 0;
  /*@ loop invariant pilat: left + 2*steps == 2*n;
      loop invariant pilat: 0 <= left <= 2*n;
      loop assigns pilat: left, steps;
      loop variant pilat: left; */
  while (left != 0) {
    left -= 2;
    steps++;
  }
  return steps;
}
