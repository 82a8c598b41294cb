/* A geometric series by Horner's rule: the eigenvalue is the parameter `ratio`. */
int horner_geometric(int first, int ratio, int terms) {
  int sum = first, power = 1;
  /*@ loop invariant pilat: sum - ratio*sum + first*ratio*power == first;
      loop invariant pilat: 1 <= i;
      loop invariant pilat: i <= terms || i == 1;
      loop assigns pilat: sum, power, i;
      loop variant pilat: terms - i; */
  for (int i = 1; i < terms; i++) {
    sum = sum*ratio + first;
    power *= ratio;
  }
  //@ assert sum*(ratio - 1) == first*(ratio*power - 1);
  return sum;
}
