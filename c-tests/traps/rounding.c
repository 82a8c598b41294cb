/* 10*x == i is false in binary floating point. */
double rounding(int n) {
  double x = 0;
  int i = 0, j = 0;
  while (i < n) {
    x += 0.1;
    i++;
    j += 2;
  }
  //@ assert j == 2*i;
  return x;
}
