/* Pointers that step, and cells that a contract keeps apart from an array. */
#include <stddef.h>

/*@ requires n >= 0; assigns a[0 .. n - 1]; */
void clear_to_end(int *a, int n) {
  int *end = a + n;
  for (int *p = a; p != end; ++p)
    *p = 0;
}

/*@ assigns to[0 .. n - 1]; */
void clear_bytes(unsigned char *to, size_t n) {
  while (n--)
    *to++ = 0;
}

void copy_string(char *to, const char *from) {
  while ((*to++ = *from++))
    ;
}

int fill_local(void) {
  int cells[9];
  for (int *p = cells; p < cells + 9; p++)
    *p = 1;
  return cells[0];
}

struct vector { int *data; int length; };

/*@ requires v->length >= 0 && \separated(v, v->data + (0 .. v->length - 1)); */
void clear_vector(struct vector *v) {
  for (int i = 0; i < v->length; i++)
    v->data[i] = 0;
}

struct stack { int length; int data[16]; };

/*@ requires s->length == 0 && 0 <= n <= 16;
    assigns s->length, s->data[0 .. 15];
    ensures s->length == n; */
void push_all(struct stack *s, int n) {
  for (int i = 0; i < n; i++)
    s->data[s->length++] = i;
}

/*@ assigns s->data[0 .. 15]; */
void clear_member(struct stack *s) {
  for (int *p = s->data; p < s->data + 16; p++)
    *p = 0;
}

/* WP has to be told that `p` stays on the elements. */
int clear_lengths(void) {
  struct vector all[8];
  for (struct vector *p = all; p < all + 8; p++)
    p->length = 0;
  return all[0].length;
}
