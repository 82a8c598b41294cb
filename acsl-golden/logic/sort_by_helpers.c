// Selection sort through two helpers, with a permutation.
#include <stddef.h>
/*@ predicate sorted(int *a, integer b, integer e) = \forall integer i, j; b <= i <= j < e ==> a[i] <= a[j];
    predicate swapped{K, L}(int *a, integer b, integer e, integer i, integer j) =
      b <= i < e && b <= j < e && \at(a[i], K) == \at(a[j], L) && \at(a[j], K) == \at(a[i], L) &&
      \forall integer k; b <= k < e && k != i && k != j ==> \at(a[k], K) == \at(a[k], L);
    inductive shuffled{K, L}(int *a, integer b, integer e) {
      case same{K}: \forall int *a, integer b, e; shuffled{K, K}(a, b, e);
      case swap{K, L}: \forall int *a, integer b, e, i, j; swapped{K, L}(a, b, e, i, j) ==> shuffled{K, L}(a, b, e);
      case chain{K, L, M}: \forall int *a, integer b, e;
        shuffled{K, L}(a, b, e) && shuffled{L, M}(a, b, e) ==> shuffled{K, M}(a, b, e);
    } */
/*@ requires \valid_read(a + (from .. to - 1)) && from < to;
    assigns \nothing;
    ensures from <= \result < to && \forall integer i; from <= i < to ==> a[\result] <= a[i]; */
size_t smallest(int *a, size_t from, size_t to);
/*@ requires \valid(p) && \valid(q);
    assigns *p, *q;
    ensures *p == \old(*q) && *q == \old(*p); */
void exchange(int *p, int *q);
/*@ requires from < to && \valid(a + (from .. to - 1));
    assigns a[from .. to - 1];
    ensures sorted(a, from, to);
    ensures shuffled{Pre, Post}(a, from, to); */
void sort(int *a, size_t from, size_t to) {
  /*@ loop invariant pilat: from <= i <= to;
      loop invariant pilat: shuffled{Pre, Here}(a, from, to);
      loop invariant pilat: \forall integer k, j; from <= k <= j < to && k < i
        ==> a[k] <= a[j];
      loop assigns pilat: i, a[from .. to - 1];
      loop variant pilat: to - i; */
  for (size_t i = from; i < to; ++i) {
    size_t least = smallest(a, i, to);
    exchange(&a[i], &a[least]);
    //@ assert swapped{LoopCurrent, Here}(a, from, to, i, least);
  }
}
