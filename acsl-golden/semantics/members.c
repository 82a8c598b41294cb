/* A bit-field truncates and union members overlap, but their neighbours keep their clauses. */
struct mixed {
  unsigned bits : 3;
  int plain;
  union {
    int whole;
    short halves[2];
  } u;
};

void members(void) {
  struct mixed m;
  m.bits = 0;
  m.plain = 0;
  m.u.whole = 0;
  /*@ loop invariant pilat: m.plain == i;
      loop invariant pilat: 0 <= i <= 9;
      loop assigns pilat: i, m.bits, m.plain, m.u.whole, m.u.halves[0];
      loop variant pilat: 9 - i; */
  for (int i = 0; i < 9; i++) {
    m.bits++;
    m.plain++;
    m.u.whole++;
    m.u.halves[0] = 1;
  }
  //@ assert m.plain == 9;
}
