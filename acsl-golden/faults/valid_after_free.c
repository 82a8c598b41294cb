// The call frees the cell, so `usable(p)` must not be carried into the loop.
/*@ predicate usable(int *p) = \valid(p) && *p >= 0; */

/*@ assigns \nothing; frees p; */
void release(int *p);

/*@ requires usable(p);
    ensures usable(p); */
void count_after_release(int *p, int n) {
  release(p);
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: *p < n || *p == \at(*p, Pre);
      loop invariant pilat: i <= n || i == 0;
      loop invariant pilat: 0 <= *p;
      loop assigns pilat: i, *p;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    *p = i;
}
