// WP frames a named array only within its bounds, so no clause may rest on a cell beyond them.
int levels[12];

void raise_all(int n) {
  for (int i = 0; i < n; i++)
    levels[i] += 2;
}

/*@ requires n <= 12;
    ensures \forall integer k; 0 <= k < n ==> levels[k] == \old(levels[k]) + 2; */
void raise_some(int n) {
  for (int i = 0; i < n; i++)
    levels[i] += 2;
}
