/* The precondition rules wrapping out. */
/*@ requires n <= 10000;
    ensures 2*\result == n*(n - 1); */
unsigned unsigned_triangle(unsigned n) {
  unsigned sum = 0;
  for (unsigned i = 0; i < n; i++)
    sum += i;
  return sum;
}
