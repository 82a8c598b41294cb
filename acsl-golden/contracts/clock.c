/*@ requires ticks >= 0 && period > 0;
    ensures \result*period <= ticks < (\result + 1)*period; */
int clock_turns(int ticks, int period) {
  int turns = 0, phase = 0;
  /*@ loop invariant pilat: t == period*turns + phase;
      loop invariant pilat: 0 <= turns <= t <= ticks;
      loop invariant pilat: 0 <= phase < period;
      loop assigns pilat: turns, phase, t;
      loop variant pilat: ticks - t; */
  for (int t = 0; t < ticks; t++) {
    if (++phase == period) {
      phase = 0;
      turns++;
    }
  }
  return turns;
}
