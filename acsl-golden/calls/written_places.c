// Helpers that write cells at an index, members, and through pointers that they read or choose.
struct stack { int size; short items[8]; long *log; struct stack *spare; };
long lost;

//@ assigns pilat: a[i], a[j];
static void swap(int *a, int i, int j) { int t = a[i]; a[i] = a[j]; a[j] = t; }

/*@ assigns a[0 .. n - 1]; */
void reverse(int *a, int n) {
  /*@ loop invariant pilat: i + j == n - 1;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= j + 1 || i == 0;
      loop assigns pilat: i, j, a[0 .. n - 1];
      loop variant pilat: j - i; */
  for (int i = 0, j = n - 1; i < j; i++, j--)
    swap(a, i, j);
}

//@ assigns pilat: lost, *s->spare->log, s->spare->items[is_kept % 8];
static void note(struct stack *s, unsigned is_kept) {
  struct stack *spare = s->spare;
  long *cell = is_kept ? spare->log : &lost;
  *cell = 1;
  spare->items[is_kept % 8] = 0;
}

/*@ assigns lost, *s->spare->log, s->spare->items[0 .. 7]; */
void note_all(struct stack *s) {
  /*@ loop invariant pilat: 0 <= i <= 3;
      loop assigns pilat: lost, i, s->spare->items[0 .. 2], *s->spare->log;
      loop variant pilat: 3 - i; */
  for (int i = 0; i < 3; i++)
    note(s, i);
}

//@ assigns pilat: \empty;
static void with_own_storage(int seed) {
  int scratch[4], *p = scratch;
  p[seed & 3] = seed++;
}

/*@ assigns \nothing; */
void idle(void) {
  //@ loop invariant pilat: 0 <= i <= 3; loop assigns pilat: i; loop variant pilat: 3 - i;
  for (int i = 0; i < 3; i++)
    with_own_storage(i);
}
