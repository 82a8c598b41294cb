/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    assigns a[0 .. n - 1];
    ensures \initialized(a + (0 .. n - 1)); */
void init(int *a, int n) {
  for (int i = 0; i < n; i++)
    a[i] = 0;
}

/*@ requires \initialized(block + (0 .. 15));
    assigns \nothing; */
void send(const unsigned char *block);

/*@ requires 0 <= n <= 16 && \valid_read(text + (0 .. n - 1)); */
void pad_and_send(const unsigned char *text, int n) {
  unsigned char block[16];
  int i;
  for (i = 0; i < n; i++)
    block[i] = text[i];
  for (; i < 16; i++)
    block[i] = 0;
  send(block);
}

/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    ensures \initialized(a + (0 .. \result - 1)); */
int odd_ones(double *a, int n) {
  int kept = 0;
  for (int i = 0; i < n; i++)
    if (i % 2)
      a[kept++] = i;
  return kept;
}
