// The pointer and the index move in opposite directions, so the cell p[i] may stand still.
/*@ requires n >= 0;
    ensures \forall integer k; 0 <= k < n ==> p[k] == 300; */
void fill_down(int *p, int n) {
  int i = n;
  /*@ loop invariant pilat: \base_addr(p) == \base_addr(\at(p, LoopEntry));
      loop invariant pilat: \at(p, LoopEntry) <= p <= \at(p, LoopEntry) + (n - i);
      loop invariant pilat: 0 <= i;
      loop assigns pilat: p, i, \at(p, LoopEntry)[0 .. n - 1];
      loop variant pilat: i; */
  while (i > 0) {
    i--;
    p[i] = 300;
    if (i == 1)
      p++;
  }
}
