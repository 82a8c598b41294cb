// Trial division, with a quantifier and no array.
/*@ predicate prime(integer n) = n >= 2 && \forall integer d; 2 <= d < n ==> n % d != 0; */
/*@ assigns \nothing;
    ensures \result != 0 <==> prime(n); */
int is_prime(int n) {
  if (n < 2)
    return 0;
  /*@ loop invariant pilat: 2 <= d <= n;
      loop invariant pilat: \forall integer k; 2 <= k < d ==> n % k != 0;
      loop assigns pilat: d;
      loop variant pilat: n - d; */
  for (int d = 2; d < n; d++)
    if (n % d == 0)
      return 0;
  return 1;
}
