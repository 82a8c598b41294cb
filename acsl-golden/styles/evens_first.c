// Only the inner loops move the indices.
/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    assigns a[0 .. n - 1];
    ensures 0 <= \result <= n;
    ensures \forall integer k; 0 <= k < \result ==> a[k] % 2 == 0;
    ensures \forall integer k; \result <= k < n ==> a[k] % 2 != 0; */
int evens_first(int *a, int n) {
  int i = 0, j = n - 1;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: j < n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> a[k] % 2 == 0;
      loop invariant pilat: \forall integer k; j < k < n ==> a[k] % 2 != 0;
      loop assigns pilat: i, j, a[0 .. n - 1]; */
  for (;;) {
    /*@ loop invariant pilat: \at(i, LoopEntry) <= i;
        loop invariant pilat: i <= j + 1 || i == \at(i, LoopEntry);
        loop invariant pilat: \forall integer k; 0 <= k < i ==> a[k] % 2 == 0;
        loop assigns pilat: i;
        loop variant pilat: j - i; */
    while (i <= j && a[i] % 2 == 0)
      i++;
    /*@ loop invariant pilat: j <= \at(j, LoopEntry);
        loop invariant pilat: i - 1 <= j || j == \at(j, LoopEntry);
        loop invariant pilat: \forall integer k; j < k < n ==> a[k] % 2 != 0;
        loop assigns pilat: j;
        loop variant pilat: j - i; */
    while (i <= j && a[j] % 2 != 0)
      j--;
    if (i > j)
      return i;
    int held = a[i];
    a[i] = a[j];
    a[j] = held;
  }
}
