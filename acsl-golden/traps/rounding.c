/* 10*x == i is false in binary floating point. */
double rounding(int n) {
  double x = 0;
  int i = 0, j = 0;
  /*@ loop invariant pilat: j == 2*i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: x, i, j;
      loop variant pilat: n - i; */
  while (i < n) {
    x += 0.1;
    i++;
    j += 2;
  }
  //@ assert j == 2*i;
  return x;
}
