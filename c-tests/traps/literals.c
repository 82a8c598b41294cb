/* Octal, hexadecimal, character and enumeration constants. */
enum step { ONE = 1, TWO, TEN = TWO * 5 };

int literals(int n) {
  int i = 0, s = 0;
  while (i < n) {
    s += 010 + 0x10 + 'A' + TEN + 7 / 2 + -7 / 2;
    i++;
  }
  //@ assert s == 99*i;
  return s;
}
