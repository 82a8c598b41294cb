// Searches a linked list under an inductive predicate.
struct node { int key; struct node *next; };
/*@ inductive reaches{L}(struct node *from, struct node *to) {
      case here{L}: \forall struct node *p; reaches(p, p);
      case further{L}: \forall struct node *p, *q; q != \null && reaches(p, q) ==> reaches(p, q->next);
    } */
/*@ assigns \nothing;
    ensures \result != \null ==> reaches(head, \result) && \result->key == key; */
struct node *lookup(struct node *head, int key) {
  struct node *p = head;
  while (p && p->key != key)
    p = p->next;
  return p;
}
