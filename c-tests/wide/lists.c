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
  for (struct node *at = head; at; at = at->next)
    at->value = 0;
  return limit;
}

/*@ ensures *total == \old(*total); */
struct node *reverse(struct node *list, long *total) {
  struct node *done = 0;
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
  for (i = 0; i < n; i++)
    for (struct node *at = buckets[i]; at; at = at->next)
      at->value = i;
  return i;
}
