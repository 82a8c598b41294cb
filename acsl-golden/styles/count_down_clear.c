// Clears a buffer from its end, with an unsigned counter that is decremented in the guard.
/*@ requires \valid(buf + (0 .. len - 1));
    assigns buf[0 .. len - 1];
    ensures \forall unsigned u; u < len ==> buf[u] == 0; */
void wipe(unsigned char *buf, unsigned len) {
  /*@ loop invariant pilat: at <= len;
      loop invariant pilat: \forall integer k; at <= k < len ==> buf[k] == 0;
      loop assigns pilat: at, buf[0 .. len - 1];
      loop variant pilat: at; */
  for (unsigned at = len; at-- > 0;)
    buf[at] = 0;
}
