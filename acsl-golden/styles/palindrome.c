// Compares both halves of an array, and reports through a behaviour.
#include <stddef.h>
/*@ requires \valid_read(w + (0 .. n - 1));
    assigns \nothing;
    behavior yes:
      assumes \forall integer k; 0 <= k < n ==> w[k] == w[n - 1 - k];
      ensures \result == 1;
    behavior no:
      assumes \exists integer k; 0 <= k < n && w[k] != w[n - 1 - k];
      ensures \result == 0; */
int is_palindrome(const int *w, size_t n) {
  /*@ loop invariant pilat: i <= n / 2;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> w[k] == w[n - k - 1];
      loop assigns pilat: i;
      loop variant pilat: n / 2 - i; */
  for (size_t i = 0; i < n / 2; i++)
    if (w[i] != w[n - i - 1])
      return 0;
  return 1;
}
