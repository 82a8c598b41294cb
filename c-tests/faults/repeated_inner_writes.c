// An inner loop with the user's own list repeats a write. A range of the outer loop that follows
// a counter must hold that write in every round, and not only in the last.
void runs_ahead(int *p, const int *s) {
  int k = 0;
  while (s[k]) {
    p[k] = 2;
    int j = 0;
    //@ loop assigns j;
    while (j < 3) {
      if (s[j] == 7) {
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
  while (s[k]) {
    p[k] = 0;
    //@ loop assigns j, p[k];
    for (int j = 0; j < 3; j++) p[k] += j;
    k++;
  }
}
