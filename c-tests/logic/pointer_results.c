// Recursive logic functions whose results are pointers.
struct node { struct node *next; int value; };

/*@ logic char *after_blanks(char *s) = *s == ' ' ? after_blanks(s + 1) : s;
    logic struct node *last(struct node *n) = n->next == \null ? n : last(n->next); */

/*@ assigns \nothing;
    ensures \result == after_blanks(s); */
char *skip_blanks(char *s) {
  while (*s == ' ')
    s++;
  return s;
}

/*@ assigns \nothing;
    ensures \result == last(n); */
struct node *last_node(struct node *n) {
  while (n->next)
    n = n->next;
  return n;
}
