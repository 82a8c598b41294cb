// Only its type bounds each index. The range is wide, and WP still keeps all other memory.
struct node { short weight; short parent; };

/*@ assigns nodes[0 .. 65535].weight; ensures \result == n; */
int reset(struct node *nodes, const unsigned short *order, unsigned char n) {
  int done = n;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: i, nodes[0 .. 65535].weight;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    nodes[order[i]].weight = 0;
  return done;
}

/*@ ensures \result == 7; */
int hash_chain(unsigned short *head, unsigned hash, unsigned factor, int n) {
  int kept = 7;
  //@ ghost int k = n; // pilat
  /*@ loop invariant pilat: n <= k;
      loop invariant pilat: 0 <= n || n == k;
      loop assigns pilat: hash, n, head[0 .. 4294967295];
      loop variant pilat: n; */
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
  //@ loop assigns pilat: at, h->cells[-2147483648 .. 2147483647];
  while (2*at <= h->size) {
    int child = 2*at;
    if (child < h->size && h->cells[child + 1] < h->cells[child]) child++;
    h->cells[at] = h->cells[child];
    at = child;
  }
}
