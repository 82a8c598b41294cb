/*@ requires n >= 0;
    ensures n <= 4*\result < n + 4; */
int stride(int n) {
  int words = 0;
  for (int offset = 0; offset < n; offset += 4)
    words++;
  return words;
}
