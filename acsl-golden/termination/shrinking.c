/*@ ensures \result >= 0; */
int decimal_digits(int n) {
  int digits = 0;
  //@ loop invariant pilat: 0 <= digits; loop assigns pilat: n, digits; loop variant pilat: \abs(n);
  while (n != 0) {
    n /= 10;
    digits++;
  }
  return digits;
}

/*@ ensures \result >= 0; */
int groups_of_seven_bits(unsigned long value) {
  int groups = 0;
  //@ ghost unsigned long k = value; // pilat
  /*@ loop invariant pilat: value <= k;
      loop invariant pilat: 0 <= groups;
      loop assigns pilat: value, groups;
      loop variant pilat: value; */
  for (; value > 127; value >>= 7)
    groups++;
  return groups;
}

/*@ requires a >= 0 && b >= 0; */
int euclid_in_place(int a, int b) {
  /*@ loop invariant pilat: 0 <= a <= \at(a, LoopEntry);
      loop invariant pilat: 0 <= b <= \at(b, LoopEntry);
      loop assigns pilat: a, b;
      loop variant pilat: a + b; */
  while (a != 0 && b != 0) {
    if (a > b) a %= b;
    else b %= a;
  }
  return a + b;
}

void bisect(int low, int high, int key) {
  /*@ loop invariant pilat: \at(low, LoopEntry) <= low;
      loop invariant pilat: high <= \at(high, LoopEntry);
      loop assigns pilat: low, high;
      loop variant pilat: high - low; */
  while (low < high) {
    int middle = low + (high - low) / 2;
    if (middle < key) low = middle + 1;
    else high = middle;
  }
}

void count_down(unsigned n) {
  //@ loop invariant pilat: i <= n; loop assigns pilat: i; loop variant pilat: i;
  for (unsigned i = n; i-- > 0;) {}
  //@ loop assigns pilat: n; loop variant pilat: n;
  do n /= 2; while (n);
}

void each_bit(unsigned char byte) {
  //@ loop invariant pilat: mask <= 128; loop assigns pilat: byte, mask; loop variant pilat: mask;
  for (unsigned char mask = 0x80; mask; mask >>= 1)
    byte ^= mask;
}
