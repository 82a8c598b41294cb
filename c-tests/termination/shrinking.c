/*@ ensures \result >= 0; */
int decimal_digits(int n) {
  int digits = 0;
  while (n != 0) {
    n /= 10;
    digits++;
  }
  return digits;
}

/*@ ensures \result >= 0; */
int groups_of_seven_bits(unsigned long value) {
  int groups = 0;
  for (; value > 127; value >>= 7)
    groups++;
  return groups;
}

/*@ requires a >= 0 && b >= 0; */
int euclid_in_place(int a, int b) {
  while (a != 0 && b != 0) {
    if (a > b) a %= b;
    else b %= a;
  }
  return a + b;
}

void bisect(int low, int high, int key) {
  while (low < high) {
    int middle = low + (high - low) / 2;
    if (middle < key) low = middle + 1;
    else high = middle;
  }
}

void count_down(unsigned n) {
  for (unsigned i = n; i-- > 0;) {}
  do n /= 2; while (n);
}

void each_bit(unsigned char byte) {
  for (unsigned char mask = 0x80; mask; mask >>= 1)
    byte ^= mask;
}
