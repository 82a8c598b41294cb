/* A leapfrog oscillator keeps a quadratic energy, whatever its stiffness. */
void leapfrog(long x, long stiffness, int steps) {
  long start = x, v = 0;
  while (steps-- > 0) {
    v -= stiffness*x;
    x += v;
  }
  //@ assert stiffness*x*x - stiffness*x*v + v*v == stiffness*start*start;
}
