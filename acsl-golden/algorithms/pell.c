/* Solutions of Pell's equation, each from the one before. */
long pell(long limit) {
  long x = 1, y = 0;
  /*@ loop invariant pilat: x*x - 2*y*y == 1;
      loop invariant pilat: 1 <= x;
      loop invariant pilat: 0 <= y;
      loop assigns pilat: x, y;
      loop variant pilat: limit - x; */
  while (x < limit) {
    long next = 3*x + 4*y;
    y = 2*x + 3*y;
    x = next;
  }
  //@ assert x*x - 2*y*y == 1;
  return y;
}
