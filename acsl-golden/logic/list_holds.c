// Decides a recursive predicate over a linked list.
struct node { int key; struct node *next; };
/*@ predicate holds(struct node *p, int key) = p != \null && (p->key == key || holds(p->next, key)); */
/*@ assigns \nothing;
    ensures \result != 0 <==> holds(list, key); */
int contains(struct node *list, int key) {
  /*@ loop invariant pilat: holds(\at(list, Pre), key) ==> holds(list, key);
      loop invariant pilat: holds(list, key) ==> holds(\at(list, Pre), key);
      loop assigns pilat: list; */
  for (; list != 0; list = list->next)
    if (list->key == key)
      return 1;
  return 0;
}
