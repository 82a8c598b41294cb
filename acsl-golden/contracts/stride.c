/*@ requires n >= 0;
    ensures n <= 4*\result < n + 4; */
int stride(int n) {
  int words = 0;
  /*@ loop invariant pilat: offset == 4*words;
      loop invariant pilat: 0 <= offset <= n + 3;
      loop assigns pilat: words, offset;
      loop variant pilat: n - offset; */
  for (int offset = 0; offset < n; offset += 4)
    words++;
  return words;
}
