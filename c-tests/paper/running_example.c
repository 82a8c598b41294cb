/* A degree 2 body whose only invariant has degree 3, from any start. */
void running_example(int x, int y, int steps) {
  while (steps-- > 0) {
    x = x + y*y;
    y = y + 1;
  }
  //@ assert 6*x - y + 3*y*y - 2*y*y*y == \at(6*x - y + 3*y*y - 2*y*y*y, Pre);
}
