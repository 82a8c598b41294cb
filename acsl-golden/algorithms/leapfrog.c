/* A leapfrog oscillator keeps a quadratic energy, whatever its stiffness. */
void leapfrog(long x, long stiffness, int steps) {
  long start = x, v = 0;
  /*@ loop invariant pilat: x*x*stiffness - x*stiffness*v + v*v
        == \at(x*x*stiffness, LoopEntry);
      loop invariant pilat: steps <= \at(steps, LoopEntry);
      loop invariant pilat: 0 <= steps || steps == \at(steps, LoopEntry);
      loop assigns pilat: x, steps, v;
      loop variant pilat: steps; */
  while (steps-- > 0) {
    v -= stiffness*x;
    x += v;
  }
  //@ assert stiffness*x*x - stiffness*x*v + v*v == stiffness*start*start;
}
