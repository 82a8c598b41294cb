// Right: annotate the loop (its clauses need not name node), or at least warn.
// print: c == i
typedef struct node { struct node *next; } node;
int len(node *node){ int c=0;
  /*@ loop invariant pilat: c == i;
      loop invariant pilat: 0 <= i <= 3;
      loop assigns pilat: c, i;
      loop variant pilat: 3 - i; */
  for (int i=0;i<3;i++) c++;
  return c; }
