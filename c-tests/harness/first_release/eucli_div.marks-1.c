/* Division by repeated subtraction. */
int eucli_div(int x, int y) {
  int q = 0;
  //@ ghost int k = x; // pilat
  //@ loop invariant pilat: x + y*q == k; loop invariant pilat: 0 <= q; loop assigns pilat: x, q;
  while (x > y) {
    x = x - y;
    q++;
  }
  //@ assert x + y*q == \at(x, Pre);
  return q;
}
