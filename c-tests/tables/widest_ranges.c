// Only its type bounds each index. The range is wide, and WP still keeps all other memory.
struct node { short weight; short parent; };

/*@ assigns nodes[0 .. 65535].weight; ensures \result == n; */
int reset(struct node *nodes, const unsigned short *order, unsigned char n) {
  int done = n;
  for (int i = 0; i < n; i++)
    nodes[order[i]].weight = 0;
  return done;
}

/*@ ensures \result == 7; */
int hash_chain(unsigned short *head, unsigned hash, unsigned factor, int n) {
  int kept = 7;
  while (n > 0) {
    hash = hash*factor + 1;
    head[hash] = 1;
    n--;
  }
  return kept;
}

struct heap { int size; int cells[100]; long moves; };

/*@ ensures h->moves == \old(h->moves); */
void sift(struct heap *h, int at) {
  while (2*at <= h->size) {
    int child = 2*at;
    if (child < h->size && h->cells[child + 1] < h->cells[child]) child++;
    h->cells[at] = h->cells[child];
    at = child;
  }
}
