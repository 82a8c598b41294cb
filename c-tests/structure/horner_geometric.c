/* A geometric series by Horner's rule: the eigenvalue is the parameter `ratio`. */
int horner_geometric(int first, int ratio, int terms) {
  int sum = first, power = 1;
  for (int i = 1; i < terms; i++) {
    sum = sum*ratio + first;
    power *= ratio;
  }
  //@ assert sum*(ratio - 1) == first*(ratio*power - 1);
  return sum;
}
