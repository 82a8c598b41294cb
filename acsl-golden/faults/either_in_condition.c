// The condition of a conditional term is a term, in which Frama-C does not allow `==>`.
/*@ requires n >= 0 && \valid(p + (0 .. n - 1));
    ensures \forall integer k; 0 <= k < n ==> p[k] == ((\old(p[k]) == 1 || \old(p[k]) == x) ? 1 : 0);
*/
void mark(int *p, int n, int x) {
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i
        ==> p[k] == ((\at(p[k], Pre) == 1 || \at(p[k], Pre) == x) ? 1 : 0);
      loop invariant pilat: \forall integer k; i <= k < n ==> p[k] == \at(p[k], Pre);
      loop assigns pilat: i, p[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    p[i] = (p[i] == 1 || p[i] == x) ? 1 : 0;
}
