// The bound variable of `at_most` has the name of the parameter. The loop also skips a cell after each hit.
/*@ predicate at_most(int *a, integer n, integer top) = \forall integer k; 0 <= k < n ==> a[k] <= top; */

/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    ensures at_most(a, n, k); */
void cap(int *a, int n, int k) {
  for (int i = 0; i < n; i++)
    if (a[i] > k)
      a[i++] = k;
}
