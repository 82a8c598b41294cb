/* Pointers move in step with the counter. */
/*@ requires n >= 0 && \valid(to + (0 .. n - 1)) && \valid_read(from + (0 .. n - 1));
    assigns to[0 .. n - 1];
    ensures \result == to + n; */
char *copy_bytes(char *to, const char *from, int n) {
  while (n > 0) {
    *to++ = *from++;
    n--;
  }
  return to;
}
