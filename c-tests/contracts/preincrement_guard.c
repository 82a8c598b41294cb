/*@ requires n > 0;
    ensures \result == 3*(n - 1); */
int preincrement_guard(int n) {
  int i = 0, total = 0;
  while (++i != n)
    total += 3;
  return total;
}
