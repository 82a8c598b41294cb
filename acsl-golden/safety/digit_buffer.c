// options: --rte
// The buffer is large enough because the value shrinks tenfold.
/*@ requires \valid(text + (0 .. 4));
    assigns text[0 .. 4]; */
int digits(char *text, unsigned short value) {
  int length = 0;
  //@ ghost unsigned short k = value; // pilat
  /*@ loop invariant pilat: value <= k;
      loop invariant pilat: 0 <= length;
      loop invariant pilat: 1 <= length ==> value <= 6553;
      loop invariant pilat: 2 <= length ==> value <= 655;
      loop invariant pilat: 3 <= length ==> value <= 65;
      loop invariant pilat: 4 <= length ==> value <= 6;
      loop invariant pilat: 5 <= length ==> value <= 0;
      loop assigns pilat: value, length, text[0 .. 4];
      loop variant pilat: value; */
  while (value > 0) {
    text[length++] = '0' + value % 10;
    value /= 10;
  }
  return length;
}
