// Pointers that are set from each other. Those of `alternate` may be in different objects.
/*@ requires n >= 0 && \valid_read(a + (0 .. n - 1));
    requires \forall integer i, j; 0 <= i <= j < n ==> a[i] <= a[j];
    assigns \nothing;
    ensures a <= \result <= a + n;
    ensures \forall integer k; 0 <= k < \result - a ==> a[k] < key;
    ensures \forall integer k; \result - a <= k < n ==> a[k] >= key; */
int *first_not_below(int *a, int n, int key) {
  int *low = a, *high = a + n;
  /*@ loop invariant pilat: \base_addr(low) == \base_addr(a);
      loop invariant pilat: \forall integer k; low[k] == a[low - a + k];
      loop invariant pilat: \base_addr(high) == \base_addr(a);
      loop invariant pilat: a <= low <= high <= a + n;
      loop invariant pilat: \forall integer k; 0 <= k < low - a ==> a[k] < key;
      loop invariant pilat: \forall integer k; high - a <= k < n ==> key <= a[k];
      loop assigns pilat: low, high;
      loop variant pilat: high - low; */
  while (low < high) {
    int *middle = low + (high - low) / 2;
    if (*middle < key)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/*@ requires n > 0 && \valid_read(a + (0 .. n - 1));
    assigns \nothing;
    ensures a <= \result < a + n;
    ensures \forall integer k; 0 <= k < n ==> a[k] <= *\result; */
int *largest(int *a, int n) {
  int *best = a;
  /*@ loop invariant pilat: \base_addr(best) == \base_addr(a);
      loop invariant pilat: *best == a[best - a];
      loop invariant pilat: \base_addr(p) == \base_addr(a);
      loop invariant pilat: *p == a[p - a];
      loop invariant pilat: a <= best < p <= a + n;
      loop invariant pilat: \forall integer k; 0 <= k < p - a ==> a[k] <= a[best - a];
      loop assigns pilat: best, p;
      loop variant pilat: n - (p - a); */
  for (int *p = a + 1; p < a + n; p++)
    if (*p > *best)
      best = p;
  return best;
}

/*@ requires n >= 0;
    ensures \result == n; */
int alternate(int *front, int *back, int n) {
  int i;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: front, back, i;
      loop variant pilat: n - i; */
  for (i = 0; i < n; i++) {
    int *shown = front;
    front = back;
    back = shown;
  }
  return i;
}
