// Nothing separates the arrays, so the copy can overwrite its own source.
/*@ requires n >= 0 && \valid(to + (0 .. n - 1)) && \valid_read(from + (0 .. n - 1));
    ensures \forall integer k; 0 <= k < n ==> to[k] == \old(from[k]); */
void copy(int *to, const int *from, int n) {
  for (int i = 0; i < n; i++)
    to[i] = from[i];
}
