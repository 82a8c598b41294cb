/* A degree 2 body whose only invariant has degree 3, from any start. */
void running_example(int x, int y, int steps) {
  /*@ loop invariant pilat: y + steps == \at(y + steps, LoopEntry);
      loop invariant pilat: 2*y*y*y - 6*x - 3*y*y + y
        == \at(2*y*y*y - 6*x - 3*y*y + y, LoopEntry);
      loop invariant pilat: steps <= \at(steps, LoopEntry);
      loop invariant pilat: 0 <= steps || steps == \at(steps, LoopEntry);
      loop assigns pilat: x, y, steps;
      loop variant pilat: steps; */
  while (steps-- > 0) {
    x = x + y*y;
    y = y + 1;
  }
  //@ assert 6*x - y + 3*y*y - 2*y*y*y == \at(6*x - y + 3*y*y - 2*y*y*y, Pre);
}
