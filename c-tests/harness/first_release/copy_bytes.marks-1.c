/* Pointers move in step with the counter. */
/*@ requires n >= 0 && \valid(to + (0 .. n - 1)) && \valid_read(from + (0 .. n - 1));
    assigns to[0 .. n - 1];
    ensures \result == to + n; */
char *copy_bytes(char *to, const char *from, int n) {
  //@ ghost int k = n; // pilat
  /*@ loop invariant pilat: to == \at(to, LoopEntry) + (k - n);
      loop invariant pilat: from == \at(from, LoopEntry) + (k - n);
      loop invariant pilat: 0 <= n <= k;
      loop assigns pilat: to, from, n, \at(to, LoopEntry)[0 .. k - 1];
      loop variant pilat: n; */
  while (n > 0) {
    *to++ = *from++;
    n--;
  }
  return to;
}
