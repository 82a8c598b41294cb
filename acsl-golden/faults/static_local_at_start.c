// A static local exists before the function starts, but has no name at the label Pre.
void fill(unsigned len, unsigned char *bytes) {
  static int calls, seen[4];
  /*@ loop invariant pilat: 0 <= i <= 4;
      loop invariant pilat: \forall integer k; 0 <= k < i
        ==> seen[k] == \at(seen[k], LoopEntry) + 1;
      loop invariant pilat: \forall integer k; i <= k < 4
        ==> seen[k] == \at(seen[k], LoopEntry);
      loop assigns pilat: i, seen[0 .. 3];
      loop variant pilat: 4 - i; */
  for (int i = 0; i < 4; i++)
    seen[i]++;
  /*@ loop invariant pilat: 2*len + calls == 2*\at(len, Pre) + \at(calls, LoopEntry);
      loop invariant pilat: bytes == \at(bytes, Pre) + (\at(len, Pre) - len);
      loop invariant pilat: len <= \at(len, Pre);
      loop invariant pilat: \forall integer k; 0 <= k < \at(len, Pre) - len
        ==> \at(bytes, Pre)[k] == 4;
      loop assigns pilat: len, bytes, calls, \at(bytes, Pre)[0 .. \at(len, Pre) - 1];
      loop variant pilat: len; */
  while (len > 0) {
    *bytes++ = 4;
    len--;
    calls += 2;
  }
}
