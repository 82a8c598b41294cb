/* Nothing says that n >= 0: the bound is conditional. */
/*@ ensures n >= 0 ==> \result == 5*n;
    ensures n < 0 ==> \result == 0; */
int unknown_sign(int n) {
  int total = 0;
  /*@ loop invariant pilat: total == 5*i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: total, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    total += 5;
  return total;
}
