/* The inner s is another variable, and the loop's own i hides the parameter. */
int shadowing(int i, int n) {
  int s = i, t = 0;
  for (int i = 0; i < n; i++) {
    s++;
    {
      int s = 7;
      s += 3;
      t += s > i;
    }
  }
  return s + t;
}
