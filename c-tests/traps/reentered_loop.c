/* The inner loop starts from 0 only the first time. */
/*@ ensures \result >= n; */
int reentered_loop(int n) {
  int j = 0, s = 0;
  for (int i = 0; i < n; i++) {
    while (j < i) {
      j++;
      s += 2;
    }
    s++;
  }
  return s;
}
