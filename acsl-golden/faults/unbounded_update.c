// WP frames a named array only within its bounds, so no clause may rest on a cell beyond them.
int levels[12];

void raise_all(int n) {
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: i, levels[0 .. 11];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    levels[i] += 2;
}

/*@ requires n <= 12;
    ensures \forall integer k; 0 <= k < n ==> levels[k] == \old(levels[k]) + 2; */
void raise_some(int n) {
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop invariant pilat: \forall integer k; 0 <= k < i
        ==> levels[k] == \at(levels[k], Pre) + 2;
      loop invariant pilat: \forall integer k; i <= k < n ==> levels[k] == \at(levels[k], Pre);
      loop assigns pilat: i, levels[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    levels[i] += 2;
}
