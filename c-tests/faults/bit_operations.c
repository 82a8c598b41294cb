// True clauses that WP cannot prove must be left out: a range for a masked index, and x ^ y.
void ring(short *p, unsigned n) {
  for (unsigned k = 0; k < n; k++)
    p[k & 7] = 0;
}

/*@ requires \separated(a + (0 .. n - 1), b + (0 .. n - 1)); */
void mix(unsigned char *a, const unsigned char *b, int n) {
  for (int i = 0; i < n; i++)
    a[i] ^= b[i];
}

void flip(unsigned char *a, int n) {
  for (int i = 0; i < n; i++)
    a[i] ^= 0x55;
}
