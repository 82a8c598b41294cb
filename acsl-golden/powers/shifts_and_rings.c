/*@ assigns \nothing; */
int event(void);

/*@ ensures \result <= 32; */
unsigned count_ones(unsigned word) {
  unsigned ones = 0;
  /*@ loop invariant pilat: ones <= i <= 32;
      loop assigns pilat: word, ones, i;
      loop variant pilat: 32 - i; */
  for (int i = 0; i < 32; i++) {
    ones += word & 1;
    word >>= 1;
  }
  return ones;
}

/*@ requires \valid_read(bytes + (0 .. n - 1));
    assigns \nothing; */
unsigned checksum(const unsigned char *bytes, int n) {
  unsigned crc = 0xffffffff;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: crc, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    crc ^= bytes[i];
    //@ loop invariant pilat: 0 <= bit <= 8; loop assigns pilat: crc, bit; loop variant pilat: bit;
    for (int bit = 8; bit--;)
      crc = crc & 1 ? crc >> 1 ^ 0xedb88320 : crc >> 1;
  }
  return crc;
}

char ring[16];

/*@ assigns ring[0 .. 15];
    ensures \result < 16; */
unsigned fill_ring(void) {
  unsigned head = 0;
  //@ loop invariant pilat: head <= 15; loop assigns pilat: head, ring[0 .. 15];
  while (event()) {
    ring[head] = 1;
    head = (head + 1) & 15;
  }
  return head;
}

/*@ requires size > 0;
    ensures 0 <= \result < size; */
int advance(int size) {
  int at = 0;
  //@ loop invariant pilat: 0 <= at < size; loop assigns pilat: at;
  while (event())
    at = (at + 7) % size;
  return at;
}

// Both counters may wrap, and stay equal all the same.
void in_step(void) {
  unsigned sent = 0, received = 0;
  //@ loop invariant pilat: received == sent; loop assigns pilat: sent, received;
  while (event()) {
    sent += 3;
    received += 3;
  }
  //@ assert sent == received;
}
