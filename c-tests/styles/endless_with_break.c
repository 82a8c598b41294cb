// Adds one to each cell in a loop that has no guard.
/*@ requires n >= 0 && \valid(t + (0 .. n - 1));
    assigns t[0 .. n - 1];
    ensures !(\exists integer k; 0 <= k <= n - 1 && t[k] - \old(t[k]) != 1); */
void bump(int t[], int n) {
  int k = 0;
  for (;;) {
    if (k >= n)
      break;
    t[k++] += 1;
  }
}
