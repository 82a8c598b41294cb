// Right: annotate the loop. A guess says that every cell equals q[s], which is one of them.
/*@ requires n > 0;
    ensures \forall integer k; 0 <= k < n ==> q[k] <= q[\result]; */
int last_change(int n, int *q) {
  int s = 0;
  /*@ loop invariant pilat: 0 <= s;
      loop invariant pilat: 1 <= i <= n;
      loop invariant pilat: s == 0 ==> \forall integer j; i <= j < n ==> q[s] == q[j];
      loop invariant pilat: \forall integer j; i <= j < n && j < s ==> q[s] == q[j];
      loop assigns pilat: s, i;
      loop variant pilat: i; */
  for (int i = n; i-- > 1;)
    if (q[i] != q[s])
      s = i;
  //@ assert \forall integer k; 0 <= k < s ==> q[s] != q[k];
  return s;
}
