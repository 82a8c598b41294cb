// A static local exists before the function starts, but has no name at the label Pre.
void fill(unsigned len, unsigned char *bytes) {
  static int calls, seen[4];
  for (int i = 0; i < 4; i++)
    seen[i]++;
  while (len > 0) {
    *bytes++ = 4;
    len--;
    calls += 2;
  }
}
