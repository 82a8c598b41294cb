// Finds a free slot; the loop stops through its result variable, not through a break.
/*@ requires slots >= 0 && \valid_read(owner + (0 .. slots - 1));
    assigns \nothing;
    ensures -1 <= \result < slots;
    ensures \result >= 0 ==> owner[\result] == 0;
    ensures \result < 0 ==> \forall integer k; 0 <= k < slots ==> owner[k] != 0; */
int first_free(const int *owner, int slots) {
  int hit = -1, pos = 0;
  /*@ loop invariant pilat: -1 <= hit <= pos <= slots;
      loop invariant pilat: hit < slots;
      loop invariant pilat: 0 <= pos;
      loop invariant pilat: 0 <= hit ==> owner[hit] == 0;
      loop invariant pilat: \forall integer k; 0 <= k < pos ==> owner[k] != 0;
      loop assigns pilat: hit, pos;
      loop variant pilat: slots - hit - pos; */
  while (pos < slots && hit == -1) {
    if (owner[pos] != 0)
      pos++;
    else
      hit = pos;
  }
  return hit;
}
