/* Division by repeated subtraction. */
int eucli_div(int x, int y) {
  int q = 0;
  while (x > y) {
    x = x - y;
    q++;
  }
  //@ assert x + y*q == \at(x, Pre);
  return q;
}
