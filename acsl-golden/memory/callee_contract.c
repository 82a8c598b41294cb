/* The callee's contract says what it writes. */
int logged;

/*@ assigns logged; */
void log_value(int value);

/*@ requires n >= 0;
    assigns logged;
    ensures \result == 7*n; */
int callee_contract(int n) {
  int total = 0;
  /*@ loop invariant pilat: total == 7*i;
      loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: logged, total, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    total += 7;
    log_value(total);
  }
  return total;
}
