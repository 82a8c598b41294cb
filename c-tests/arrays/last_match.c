/*@ requires n >= 0 && \valid_read(a + (0 .. n - 1));
    assigns \nothing;
    behavior present:
      assumes \exists integer k; 0 <= k < n && a[k] == key;
      ensures 0 <= \result < n && a[\result] == key;
      ensures \forall integer k; \result < k < n ==> a[k] != key;
    behavior absent:
      assumes \forall integer k; 0 <= k < n ==> a[k] != key;
      ensures \result == -1;
    complete behaviors;
    disjoint behaviors; */
int last_match(const int *a, int n, int key) {
  int i = n - 1;
  while (i >= 0 && a[i] != key)
    i--;
  return i;
}
