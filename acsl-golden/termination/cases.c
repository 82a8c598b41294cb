/*@ assigns \nothing; */
int any(void);

// Only the smaller of the two is sure to fall.
void smaller_falls(int p, int q) {
  //@ loop assigns pilat: p, q; loop variant pilat: \min(p, q);
  while (p > 0 && q > 0 && p != q) {
    if (q < p) { q--; p = any(); }
    else { p--; q = any(); }
  }
}

/*@ requires 0 <= head < size && 0 <= tail < size; */
void round_the_ring(int head, int tail, int size) {
  /*@ loop invariant pilat: 0 <= head < size;
      loop assigns pilat: head;
      loop variant pilat: (tail < head ? size : 0) - head + tail; */
  while (head != tail) {
    head++;
    if (head == size) head = 0;
  }
}

/*@ requires head < 10 && tail < 10; */
void round_by_remainder(unsigned head, unsigned tail) {
  /*@ loop invariant pilat: head <= 9;
      loop assigns pilat: head;
      loop variant pilat: (tail < head ? 19 : 9) - head; */
  while (head != tail)
    head = (head + 1) % 10;
}

// A branch before the loop picks the direction.
void either_way(int at, int is_up) {
  int step = is_up ? 1 : -1;
  //@ loop assigns pilat: at; loop variant pilat: (1 <= step ? -at : at) + 100;
  while (-100 < at && at < 100)
    at += step;
}

// The flag is set anew in each iteration, so the last one need not decrease anything.
void until_flag(int count, int more) {
  //@ ghost int k = count; // pilat
  /*@ loop invariant pilat: count <= k;
      loop assigns pilat: count, more;
      loop variant pilat: more != 0 ? \max(count, 0) : -1; */
  while (more) {
    count--;
    more = count >= 0;
  }
}

/*@ requires head < size && tail < size; */
void round_any_size(unsigned head, unsigned tail, unsigned size) {
  /*@ loop invariant pilat: head < size;
      loop assigns pilat: head;
      loop variant pilat: (tail < head ? size : 0) - head + tail; */
  while (head != tail)
    head = (head + 1) % size;
}
