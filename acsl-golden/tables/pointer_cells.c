// Arrays whose cells are pointers.
struct block { struct block *next; int size; };
struct block blocks[32];

/*@ assigns blocks[0 .. 31];
    ensures \forall integer k; 0 <= k < 31 ==> blocks[k].next == &blocks[k + 1]; */
void link_blocks(void) {
  /*@ loop invariant pilat: 0 <= i <= 31;
      loop invariant pilat: \forall integer k; 0 <= k < i
        ==> blocks[k].next == &blocks[0] + (k + 1);
      loop assigns pilat: i, blocks[0 .. 30].next;
      loop variant pilat: 31 - i; */
  for (int i = 0; i < 31; i++)
    blocks[i].next = &blocks[i + 1];
  blocks[31].next = 0;
}

/*@ requires n >= 0 && \valid_read(list + (0 .. n - 1));
    assigns \nothing;
    ensures \result >= 0 ==> list[\result] == wanted;
    ensures \result < 0 ==> \forall integer k; 0 <= k < n ==> list[k] != wanted; */
int position(struct block **list, int n, struct block *wanted) {
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> list[k] != wanted;
      loop assigns pilat: i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    if (list[i] == wanted)
      return i;
  return -1;
}

/*@ requires 0 <= at < n && \valid(list + (0 .. n - 1));
    assigns list[at .. n - 2];
    ensures \forall integer k; at <= k < n - 1 ==> list[k] == \old(list[k + 1]); */
void take_out(struct block **list, int n, int at) {
  /*@ loop invariant pilat: at <= i < n;
      loop invariant pilat: \forall integer k; at <= k < i
        ==> list[k] == \at(list[k + 1], Pre);
      loop invariant pilat: \forall integer k; i <= k < n - 1 ==> list[k] == \at(list[k], Pre);
      loop assigns pilat: i, list[at .. n - 2];
      loop variant pilat: n - i; */
  for (int i = at; i < n - 1; i++)
    list[i] = list[i + 1];
}
