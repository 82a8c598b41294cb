// True clauses that WP cannot prove must be left out: a range for a masked index, and x ^ y.
void ring(short *p, unsigned n) {
  /*@ loop invariant pilat: k <= n;
      loop assigns pilat: k, { *q | short *q };
      loop variant pilat: n - k; */
  for (unsigned k = 0; k < n; k++)
    p[k & 7] = 0;
}

/*@ requires \separated(a + (0 .. n - 1), b + (0 .. n - 1)); */
void mix(unsigned char *a, const unsigned char *b, int n) {
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: i, a[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    a[i] ^= b[i];
}

void flip(unsigned char *a, int n) {
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop invariant pilat: \forall integer k; i <= k < n ==> a[k] == \at(a[k], Pre);
      loop invariant pilat: \forall integer k; 0 <= k < i
        ==> a[k] == (unsigned char)(\at(a[k], Pre) ^ 85);
      loop assigns pilat: i, a[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    a[i] ^= 0x55;
}
