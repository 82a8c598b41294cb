/* The continued fraction of a square root, without its division. */
/*@ assigns \nothing; */
int next_term(void);

void continued_fraction(int n, int terms) {
  int offset = 0, divisor = 1, earlier = n;
  /*@ loop invariant pilat: offset*offset + divisor*earlier == n;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= terms || i == 0;
      loop assigns pilat: offset, divisor, earlier, i;
      loop variant pilat: terms - i; */
  for (int i = 0; i < terms; i++) {
    int term = next_term();
    int next_offset = divisor*term - offset;
    int next_divisor = earlier + term*(offset - next_offset);
    earlier = divisor;
    divisor = next_divisor;
    offset = next_offset;
  }
  //@ assert offset*offset + divisor*earlier == n;
}
