/* Nothing says that n >= 0: the bound is conditional. */
/*@ ensures n >= 0 ==> \result == 5*n;
    ensures n < 0 ==> \result == 0; */
int unknown_sign(int n) {
  int total = 0;
  for (int i = 0; i < n; i++)
    total += 5;
  return total;
}
