/* `power` is multiplied by a parameter, so the body is not solvable in the strict sense. */
int geometric(int ratio, int terms) {
  int sum = 0, power = 1;
  /*@ loop invariant pilat: power == ratio*sum - sum + 1;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= terms || i == 0;
      loop assigns pilat: sum, power, i;
      loop variant pilat: terms - i; */
  for (int i = 0; i < terms; i++) {
    sum += power;
    power *= ratio;
  }
  //@ assert sum*(ratio - 1) == power - 1;
  return sum;
}
