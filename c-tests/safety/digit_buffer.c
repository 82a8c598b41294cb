// options: --rte
// The buffer is large enough because the value shrinks tenfold.
/*@ requires \valid(text + (0 .. 4));
    assigns text[0 .. 4]; */
int digits(char *text, unsigned short value) {
  int length = 0;
  while (value > 0) {
    text[length++] = '0' + value % 10;
    value /= 10;
  }
  return length;
}
