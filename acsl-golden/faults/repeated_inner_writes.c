// An inner loop with the user's own list repeats a write. A range of the outer loop that follows
// a counter must hold that write in every round, and not only in the last.
void runs_ahead(int *p, const int *s) {
  int k = 0;
  //@ loop invariant pilat: 0 <= k; loop assigns pilat: k, p[0 .. 4294967294];
  while (s[k]) {
    p[k] = 2;
    int j = 0;
    //@ loop invariant pilat: 0 <= j <= 3; loop invariant pilat: \forall integer m; 0 <= m < j ==> s[m] != 7; loop assigns j; loop variant pilat: 3 - j;
    while (j < 3) {
      if (s[j] == 7) {
        /*@ loop invariant pilat: 0 <= t <= 5;
            loop invariant pilat: \forall integer m; k <= m < t + k ==> p[m] == 1;
            loop assigns pilat: t, p[k .. k + 4];
            loop variant pilat: 5 - t; */
        for (int t = 0; t < 5; t++) p[k + t] = 1;
        break;
      }
      j++;
    }
    k++;
  }
}

void stays_behind(int *p, const int *s) {
  int k = 0;
  //@ loop invariant pilat: 0 <= k; loop assigns pilat: k, p[0 .. k - 1];
  while (s[k]) {
    p[k] = 0;
    //@ loop invariant pilat: 0 <= j <= 3; loop assigns j, p[k]; loop variant pilat: 3 - j;
    for (int j = 0; j < 3; j++) p[k] += j;
    k++;
  }
}
