/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    assigns a[0 .. n - 1];
    ensures \initialized(a + (0 .. n - 1)); */
void init(int *a, int n) {
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> \initialized(&a[k]);
      loop assigns pilat: i, a[0 .. n - 1];
      loop variant pilat: n - i; */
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
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> block[k] == text[k];
      loop invariant pilat: \forall integer k; 0 <= k < i ==> \initialized(&block[k]);
      loop assigns pilat: i, block[0 .. n - 1];
      loop variant pilat: n - i; */
  for (i = 0; i < n; i++)
    block[i] = text[i];
  /*@ loop invariant pilat: \at(i, LoopEntry) <= i <= 16;
      loop invariant pilat: \forall integer k; \at(i, LoopEntry) <= k < i ==> block[k] == 0;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> \initialized(&block[k]);
      loop assigns pilat: i, block[\at(i, LoopEntry) .. 15];
      loop variant pilat: 16 - i; */
  for (; i < 16; i++)
    block[i] = 0;
  send(block);
}

/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    ensures \initialized(a + (0 .. \result - 1)); */
int odd_ones(double *a, int n) {
  int kept = 0;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: i % 2 == 0 ==> i == 2*kept;
      loop invariant pilat: i % 2 == 0 || i == 2*kept + 1;
      loop invariant pilat: \forall integer k; 0 <= k < kept ==> \initialized(&a[k]);
      loop assigns pilat: kept, i, a[0 .. n - 2];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    if (i % 2)
      a[kept++] = i;
  return kept;
}
