// Adds one to each cell in a loop that has no guard.
/*@ requires n >= 0 && \valid(t + (0 .. n - 1));
    assigns t[0 .. n - 1];
    ensures !(\exists integer k; 0 <= k <= n - 1 && t[k] - \old(t[k]) != 1); */
void bump(int t[], int n) {
  int k = 0;
  /*@ loop invariant pilat: 0 <= k <= n;
      loop invariant pilat: \forall integer j; 0 <= j < k ==> t[j] == \at(t[j], Pre) + 1;
      loop invariant pilat: \forall integer j; k <= j < n ==> t[j] == \at(t[j], Pre);
      loop assigns pilat: k, t[0 .. n - 1];
      loop variant pilat: n - k; */
  for (;;) {
    if (k >= n)
      break;
    t[k++] += 1;
  }
}
