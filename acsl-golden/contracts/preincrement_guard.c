/*@ requires n > 0;
    ensures \result == 3*(n - 1); */
int preincrement_guard(int n) {
  int i = 0, total = 0;
  /*@ loop invariant pilat: total == 3*i;
      loop invariant pilat: 0 <= i < n;
      loop assigns pilat: i, total;
      loop variant pilat: n - i; */
  while (++i != n)
    total += 3;
  return total;
}
