int local_table(void) {
  int table[16], offset = 0;
  for (int i = 0; i < 16; i++) {
    table[i] = offset;
    offset += 12;
  }
  //@ assert offset == 192;
  return table[3];
}
