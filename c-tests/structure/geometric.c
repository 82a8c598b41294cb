/* `power` is multiplied by a parameter, so the body is not solvable in the strict sense. */
int geometric(int ratio, int terms) {
  int sum = 0, power = 1;
  for (int i = 0; i < terms; i++) {
    sum += power;
    power *= ratio;
  }
  //@ assert sum*(ratio - 1) == power - 1;
  return sum;
}
