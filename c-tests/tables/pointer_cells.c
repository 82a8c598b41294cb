// Arrays whose cells are pointers.
struct block { struct block *next; int size; };
struct block blocks[32];

/*@ assigns blocks[0 .. 31];
    ensures \forall integer k; 0 <= k < 31 ==> blocks[k].next == &blocks[k + 1]; */
void link_blocks(void) {
  for (int i = 0; i < 31; i++)
    blocks[i].next = &blocks[i + 1];
  blocks[31].next = 0;
}

/*@ requires n >= 0 && \valid_read(list + (0 .. n - 1));
    assigns \nothing;
    ensures \result >= 0 ==> list[\result] == wanted;
    ensures \result < 0 ==> \forall integer k; 0 <= k < n ==> list[k] != wanted; */
int position(struct block **list, int n, struct block *wanted) {
  for (int i = 0; i < n; i++)
    if (list[i] == wanted)
      return i;
  return -1;
}

/*@ requires 0 <= at < n && \valid(list + (0 .. n - 1));
    assigns list[at .. n - 2];
    ensures \forall integer k; at <= k < n - 1 ==> list[k] == \old(list[k + 1]); */
void take_out(struct block **list, int n, int at) {
  for (int i = at; i < n - 1; i++)
    list[i] = list[i + 1];
}
