// Stores along a linked structure are listed by their type. WP keeps all else.
struct point { int x, y; };
typedef struct { short low, high; } span;
enum colour { RED, BLACK };

struct node {
  struct node *next;
  int value;
  unsigned mark : 1;
  enum colour colour;
  double weight;
  struct point place;
  span range;
  union { int whole; short half; } code;
  void *data;
};

int visits;

/*@ ensures \result == limit && visits == \old(visits);
    ensures head->next == \old(head->next); */
int clear(struct node *head, int limit) {
  //@ loop assigns pilat: at, { *q | int *q };
  for (struct node *at = head; at; at = at->next)
    at->value = 0;
  return limit;
}

/*@ ensures *total == \old(*total); */
struct node *reverse(struct node *list, long *total) {
  struct node *done = 0;
  //@ loop assigns pilat: list, done, { *q | void **q };
  while (list) {
    struct node *next = list->next;
    list->next = done;
    done = list;
    list = next;
  }
  return done;
}

/*@ ensures \result == n; */
int reset(struct node *q, struct point origin, span all, int n) {
  /*@ loop assigns pilat: q, { *r | unsigned *r }, { *r | double *r },
        { *r | struct point *r }, { *r | span *r }; */
  for (; q; q = q->next) {
    q->mark = 0;
    q->colour = RED;
    q->weight = 1;
    q->place = origin;
    q->range = all;
  }
  return n;
}

/*@ ensures \result == n; */
int pun(struct node *list, int n) {
  //@ loop assigns pilat: list, { *q | short *q }, { *q | char *q }, { *q | long *q };
  for (; list; list = list->next) {
    list->code.half = 1;
    *(long *)list->data = 0;
  }
  return n;
}

/*@ requires n >= 0;
    ensures \result == n; */
int clear_buckets(struct node **buckets, int n) {
  int i;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: i, { *q | int *q };
      loop variant pilat: n - i; */
  for (i = 0; i < n; i++)
    //@ loop assigns pilat: at, { *q | int *q };
    for (struct node *at = buckets[i]; at; at = at->next)
      at->value = i;
  return i;
}
