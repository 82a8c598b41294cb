// The mask is a parameter.
/*@ assigns \nothing;
    ensures \result == 0 <==> \forall integer k; 0 <= k < n ==> (flags[k] & mask) == 0; */
int any_flag(const unsigned *flags, unsigned n, unsigned mask) {
  for (unsigned i = 0; i < n; i++)
    if (flags[i] & mask)
      return 1;
  return 0;
}

/* WP may put an index and a mask in either order, so no clause states the cells. */
void masked_indices(int *a, int n, int mask) {
  for (int i = 0; i < n; i++)
    a[i] = i & mask;
}
