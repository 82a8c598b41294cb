// Right: Frama-C reads the output; no clause names a for-declared sign, set, typetag, rounding_mode or float_format.
int f(void) {
  int s = 0;
  //@ loop invariant pilat: 0 <= s; loop invariant pilat: s % 2 == 0;
  for (int sign = -1; sign <= 1; sign += 2) s += 2;
  return s;
}
