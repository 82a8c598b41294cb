struct job { int id; };
/*@ requires n >= 0 && \valid_read(slots + (0 .. n - 1));
    assigns \nothing;
    ensures 0 <= \result <= n;
    ensures \forall integer k; 0 <= k < \result ==> slots[k] != \null;
    ensures \result < n ==> slots[\result] == \null; */
int first_free(struct job **slots, int n) {
  int i = 0;
  while (i < n && slots[i])
    i++;
  return i;
}
