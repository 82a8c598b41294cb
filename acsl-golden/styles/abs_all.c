#include <stdlib.h>
/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    requires \forall integer k; 0 <= k < n ==> a[k] > -1000;
    assigns a[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> a[k] == \abs(\old(a[k])); */
void magnitudes(int *a, int n) {
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> a[k] == \abs(\at(a[k], Pre));
      loop invariant pilat: \forall integer k; i <= k < n ==> a[k] == \at(a[k], Pre);
      loop assigns pilat: i, a[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    a[i] = abs(a[i]);
}
