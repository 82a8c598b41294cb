// Pointers that are set from each other. Those of `alternate` may be in different objects.
/*@ requires n >= 0 && \valid_read(a + (0 .. n - 1));
    requires \forall integer i, j; 0 <= i <= j < n ==> a[i] <= a[j];
    assigns \nothing;
    ensures a <= \result <= a + n;
    ensures \forall integer k; 0 <= k < \result - a ==> a[k] < key;
    ensures \forall integer k; \result - a <= k < n ==> a[k] >= key; */
int *first_not_below(int *a, int n, int key) {
  int *low = a, *high = a + n;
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
  for (int *p = a + 1; p < a + n; p++)
    if (*p > *best)
      best = p;
  return best;
}

/*@ requires n >= 0;
    ensures \result == n; */
int alternate(int *front, int *back, int n) {
  int i;
  for (i = 0; i < n; i++) {
    int *shown = front;
    front = back;
    back = shown;
  }
  return i;
}
