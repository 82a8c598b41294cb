// The bound variable of `at_most` has the name of the parameter. The loop also skips a cell after each hit.
/*@ predicate at_most(int *a, integer n, integer top) = \forall integer k; 0 <= k < n ==> a[k] <= top; */

/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    ensures at_most(a, n, k); */
void cap(int *a, int n, int k) {
  /*@ loop invariant pilat: 0 <= i <= n + 1;
      loop invariant pilat: \forall integer j; i <= j < n ==> a[j] == \at(a[j], Pre);
      loop invariant pilat: \forall integer j; 0 <= j < i && \at(a[j], Pre) <= k
        ==> a[j] == \at(a[j], Pre);
      loop assigns pilat: i, a[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    if (a[i] > k)
      a[i++] = k;
}
