// Helpers whose writes no region covers.
struct tree { struct tree *left, *right; int depth; };
struct sink { unsigned char *buffer; unsigned long used; };

static void put(struct sink *sink, unsigned char byte) { sink->buffer[sink->used++] = byte; }

static void put_pair(struct sink *sink, unsigned pair) {
  put(sink, pair & 255);
  put(sink, pair >> 8);
}

/*@ requires n >= 0;
    ensures \result == n; */
int put_all(struct sink *sink, const unsigned *pairs, int n) {
  int i;
  for (i = 0; i < n; i++)
    put_pair(sink, pairs[i]);
  return i;
}

static void number(struct tree *tree, int depth) {
  if (!tree)
    return;
  tree->depth = depth;
  number(tree->left, depth);
  number(tree->right, depth);
}

/*@ requires n >= 0;
    ensures \result == n && forest[0] == \old(forest[0]); */
int number_all(struct tree **forest, int n) {
  int i;
  for (i = 0; i < n; i++)
    number(forest[i], 0);
  return i;
}

// The contract has to mention `ring`, or WP would take the caller's array to be unchanged.
static void note(short *ring, unsigned key) { ring[key & 7] = 1; }

static void note_down(short *ring, unsigned key) {
  while (key--)
    ring[key & 7] = 1;
}

/*@ requires n >= 0;
    ensures \result == n; */
int note_all(const unsigned *keys, int n) {
  short ring[8] = {0};
  int i;
  for (i = 0; i < n; i++) {
    note(ring, keys[i]);
    note_down(ring, keys[i]);
  }
  return i;
}

/*@ assigns { any->depth | struct tree *any }; */
void balance(struct tree *tree);

/*@ requires n >= 0;
    ensures \result == n && tree->left == \old(tree->left); */
int balance_often(struct tree *tree, int n) {
  int i;
  for (i = 0; i < n; i++)
    balance(tree);
  return i;
}
