/* Eigenvalues +-i. */
void rotation(int x, int y, int turns) {
  /*@ loop invariant pilat: x*x + y*y == \at(x*x + y*y, LoopEntry);
      loop invariant pilat: turns <= \at(turns, LoopEntry);
      loop invariant pilat: 0 <= turns || turns == \at(turns, LoopEntry);
      loop assigns pilat: x, y, turns;
      loop variant pilat: turns; */
  for (; turns > 0; turns--) {
    int old = x;
    x = -y;
    y = old;
  }
  //@ assert x*x + y*y == \at(x*x + y*y, Pre);
}
