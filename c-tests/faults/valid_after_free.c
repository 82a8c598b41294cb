// The call frees the cell, so `usable(p)` must not be carried into the loop.
/*@ predicate usable(int *p) = \valid(p) && *p >= 0; */

/*@ assigns \nothing; frees p; */
void release(int *p);

/*@ requires usable(p);
    ensures usable(p); */
void count_after_release(int *p, int n) {
  release(p);
  for (int i = 0; i < n; i++)
    *p = i;
}
