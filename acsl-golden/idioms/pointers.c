/* Pointers that step, and cells that a contract keeps apart from an array. */
#include <stddef.h>

/*@ requires n >= 0; assigns a[0 .. n - 1]; */
void clear_to_end(int *a, int n) {
  int *end = a + n;
  /*@ loop invariant pilat: \base_addr(p) == \base_addr(a);
      loop invariant pilat: a <= p <= end;
      loop invariant pilat: \forall integer k; 0 <= k < p - a ==> a[k] == 0;
      loop assigns pilat: p, a[0 .. end - a - 1];
      loop variant pilat: end - p; */
  for (int *p = a; p != end; ++p)
    *p = 0;
}

/*@ assigns to[0 .. n - 1]; */
void clear_bytes(unsigned char *to, size_t n) {
  /*@ loop invariant pilat: to == \at(to, Pre) + (\at(n, Pre) - n);
      loop invariant pilat: n <= \at(n, Pre);
      loop invariant pilat: \forall integer k; 0 <= k < \at(n, Pre) - n
        ==> \at(to, Pre)[k] == 0;
      loop assigns pilat: to, n, \at(to, Pre)[0 .. \at(n, Pre) - 1];
      loop variant pilat: n; */
  while (n--)
    *to++ = 0;
}

void copy_string(char *to, const char *from) {
  /*@ loop invariant pilat: \base_addr(to) == \base_addr(\at(to, Pre));
      loop invariant pilat: from == \at(from, Pre) + (to - \at(to, Pre));
      loop invariant pilat: \at(to, Pre) <= to;
      loop invariant pilat: \forall integer k; 0 <= k < to - \at(to, Pre)
        ==> \at(from, Pre)[k] != 0;
      loop assigns pilat: to, from, \at(to, Pre)[0 .. to - \at(to, Pre) - 1]; */
  while ((*to++ = *from++))
    ;
}

int fill_local(void) {
  int cells[9];
  /*@ loop invariant pilat: \base_addr(p) == \base_addr(&cells[0]);
      loop invariant pilat: &cells[0] <= p <= &cells[0] + 9;
      loop assigns pilat: p, cells[0 .. 8];
      loop variant pilat: \at(p, LoopEntry) - p + 8; */
  for (int *p = cells; p < cells + 9; p++)
    *p = 1;
  return cells[0];
}

struct vector { int *data; int length; };

/*@ requires v->length >= 0 && \separated(v, v->data + (0 .. v->length - 1)); */
void clear_vector(struct vector *v) {
  /*@ loop invariant pilat: 0 <= i <= v->length;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> v->data[k] == 0;
      loop assigns pilat: i, v->data[0 .. \at(v->length, Pre) - 1];
      loop variant pilat: v->length - i; */
  for (int i = 0; i < v->length; i++)
    v->data[i] = 0;
}

struct stack { int length; int data[16]; };

/*@ requires s->length == 0 && 0 <= n <= 16;
    assigns s->length, s->data[0 .. 15];
    ensures s->length == n; */
void push_all(struct stack *s, int n) {
  /*@ loop invariant pilat: s->length == i;
      loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: i, s->length, s->data[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    s->data[s->length++] = i;
}

/*@ assigns s->data[0 .. 15]; */
void clear_member(struct stack *s) {
  /*@ loop invariant pilat: \base_addr(p) == \base_addr(&s->data[0]);
      loop invariant pilat: &s->data[0] <= p <= &s->data[0] + 16;
      loop invariant pilat: \forall integer k; 0 <= k < p - &s->data[0] ==> s->data[k] == 0;
      loop assigns pilat: p, \at(p, LoopEntry)[0 .. 15];
      loop variant pilat: &s->data[0] - p + 15; */
  for (int *p = s->data; p < s->data + 16; p++)
    *p = 0;
}

/* WP has to be told that `p` stays on the elements. */
int clear_lengths(void) {
  struct vector all[8];
  /*@ loop invariant pilat: p == \at(p, LoopEntry) + (p - \at(p, LoopEntry));
      loop invariant pilat: &all[0] <= p <= &all[0] + 8;
      loop assigns pilat: p, all[0 .. 7].length;
      loop variant pilat: \at(p, LoopEntry) - p + 7; */
  for (struct vector *p = all; p < all + 8; p++)
    p->length = 0;
  return all[0].length;
}
