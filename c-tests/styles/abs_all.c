#include <stdlib.h>
/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    requires \forall integer k; 0 <= k < n ==> a[k] > -1000;
    assigns a[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> a[k] == \abs(\old(a[k])); */
void magnitudes(int *a, int n) {
  for (int i = 0; i < n; i++)
    a[i] = abs(a[i]);
}
