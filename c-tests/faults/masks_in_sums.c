// WP's provers know the range of a mask or a shift only where it is compared by itself.
int nibbles(unsigned long x) {
  int sum = 0;
  for (int shift = 60; shift >= 0; shift -= 4)
    sum += (x >> shift) & 15;
  return sum;
}

unsigned ring(unsigned steps) {
  unsigned head = 0;
  for (unsigned i = 0; i < steps; i++)
    head = (head + 3) & 15;
  return head;
}

void mark(unsigned char *bits, unsigned n) {
  for (unsigned i = 0; i < n; i++)
    bits[i >> 3] = 1;
}
