// WP's provers know the range of a mask or a shift only where it is compared by itself.
int nibbles(unsigned long x) {
  int sum = 0;
  /*@ loop invariant pilat: -4 <= shift <= 60;
      loop invariant pilat: shift % 4 == 0;
      loop assigns pilat: sum, shift;
      loop variant pilat: shift; */
  for (int shift = 60; shift >= 0; shift -= 4)
    sum += (x >> shift) & 15;
  return sum;
}

unsigned ring(unsigned steps) {
  unsigned head = 0;
  /*@ loop invariant pilat: head <= 15;
      loop invariant pilat: i <= steps;
      loop assigns pilat: head, i;
      loop variant pilat: steps - i; */
  for (unsigned i = 0; i < steps; i++)
    head = (head + 3) & 15;
  return head;
}

void mark(unsigned char *bits, unsigned n) {
  /*@ loop invariant pilat: i <= n;
      loop assigns pilat: i, { *q | unsigned char *q };
      loop variant pilat: n - i; */
  for (unsigned i = 0; i < n; i++)
    bits[i >> 3] = 1;
}
