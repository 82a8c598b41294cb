int local_table(void) {
  int table[16], offset = 0;
  /*@ loop invariant pilat: offset == 12*i;
      loop invariant pilat: 0 <= i <= 16;
      loop assigns pilat: offset, i, table[0 .. 15];
      loop variant pilat: 16 - i; */
  for (int i = 0; i < 16; i++) {
    table[i] = offset;
    offset += 12;
  }
  //@ assert offset == 192;
  return table[3];
}
