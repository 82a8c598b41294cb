/* The second loop starts from what the first one established. */
int two_phases(int n, int m) {
  int i = 0, total = 0;
  do {
    total += 3;
  } while (++i < n);
  int j = 0;
  for (;;) {
    if (j >= m)
      break;
    total += 2*j++ + 1;
  }
  //@ assert total == 3*i + j*j;
  return total;
}
