/* Octal, hexadecimal, character and enumeration constants. */
enum step { ONE = 1, TWO, TEN = TWO * 5 };

int literals(int n) {
  int i = 0, s = 0;
  /*@ loop invariant pilat: s == 99*i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: i, s;
      loop variant pilat: n - i; */
  while (i < n) {
    s += 010 + 0x10 + 'A' + TEN + 7 / 2 + -7 / 2;
    i++;
  }
  //@ assert s == 99*i;
  return s;
}
