/* Frama-C rejects `q == p + i` when the pointers differ in type, even if the values do not. */
void plain_and_signed(char *p) {
  signed char *q = (signed char *)p;
  /*@ loop invariant pilat: q == \at(q, LoopEntry) + i;
      loop invariant pilat: 0 <= i <= 9;
      loop assigns pilat: q, i;
      loop variant pilat: 9 - i; */
  for (int i = 0; i < 9; i++)
    q++;
  //@ assert q == (signed char *)p + 9;
}

enum colour { RED, GREEN };

void enum_and_unsigned(enum colour *p) {
  unsigned *q = (unsigned *)p;
  /*@ loop invariant pilat: q == \at(q, LoopEntry) + i;
      loop invariant pilat: 0 <= i <= 9;
      loop assigns pilat: q, i;
      loop variant pilat: 9 - i; */
  for (int i = 0; i < 9; i++)
    q++;
}

void only_qualified(enum colour *p) {
  const enum colour *q = p;
  /*@ loop invariant pilat: q == p + i;
      loop invariant pilat: 0 <= i <= 9;
      loop assigns pilat: q, i;
      loop variant pilat: 9 - i; */
  for (int i = 0; i < 9; i++)
    q++;
  //@ assert q == p + 9;
}
