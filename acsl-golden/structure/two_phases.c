/* The second loop starts from what the first one established. */
int two_phases(int n, int m) {
  int i = 0, total = 0;
  /*@ loop invariant pilat: total == 3*i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i < n || i == 0;
      loop assigns pilat: i, total;
      loop variant pilat: n - i; */
  do {
    total += 3;
  } while (++i < n);
  int j = 0;
  /*@ loop invariant pilat: total == j*j + 3*i;
      loop invariant pilat: 0 <= j;
      loop invariant pilat: j <= m || j == 0;
      loop assigns pilat: total, j;
      loop variant pilat: m - j; */
  for (;;) {
    if (j >= m)
      break;
    total += 2*j++ + 1;
  }
  //@ assert total == 3*i + j*j;
  return total;
}
