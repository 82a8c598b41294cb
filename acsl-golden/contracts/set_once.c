/* `seen` is 1 exactly when the body has run. */
/*@ requires n > 0;
    ensures \result == 1; */
int set_once(int n) {
  int seen = 0;
  /*@ loop invariant pilat: 0 <= seen <= 1;
      loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: i == 0 || seen == 1;
      loop assigns pilat: seen, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    seen = 1;
  return seen;
}
