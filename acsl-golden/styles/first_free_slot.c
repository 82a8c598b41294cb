struct job { int id; };
/*@ requires n >= 0 && \valid_read(slots + (0 .. n - 1));
    assigns \nothing;
    ensures 0 <= \result <= n;
    ensures \forall integer k; 0 <= k < \result ==> slots[k] != \null;
    ensures \result < n ==> slots[\result] == \null; */
int first_free(struct job **slots, int n) {
  int i = 0;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> slots[k] != \null;
      loop assigns pilat: i;
      loop variant pilat: n - i; */
  while (i < n && slots[i])
    i++;
  return i;
}
