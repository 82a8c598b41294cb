// Helpers that write cells at an index, members, and through pointers that they read or choose.
struct stack { int size; short items[8]; long *log; struct stack *spare; };
long lost;

static void swap(int *a, int i, int j) { int t = a[i]; a[i] = a[j]; a[j] = t; }

/*@ assigns a[0 .. n - 1]; */
void reverse(int *a, int n) {
  for (int i = 0, j = n - 1; i < j; i++, j--)
    swap(a, i, j);
}

static void note(struct stack *s, unsigned is_kept) {
  struct stack *spare = s->spare;
  long *cell = is_kept ? spare->log : &lost;
  *cell = 1;
  spare->items[is_kept % 8] = 0;
}

/*@ assigns lost, *s->spare->log, s->spare->items[0 .. 7]; */
void note_all(struct stack *s) {
  for (int i = 0; i < 3; i++)
    note(s, i);
}

static void with_own_storage(int seed) {
  int scratch[4], *p = scratch;
  p[seed & 3] = seed++;
}

/*@ assigns \nothing; */
void idle(void) {
  for (int i = 0; i < 3; i++)
    with_own_storage(i);
}
