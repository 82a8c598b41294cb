/* The precondition rules wrapping out. */
/*@ requires n <= 10000;
    ensures 2*\result == n*(n - 1); */
unsigned unsigned_triangle(unsigned n) {
  unsigned sum = 0;
  /*@ loop invariant pilat: 2*sum == i*i - i;
      loop invariant pilat: i <= n;
      loop assigns pilat: sum, i;
      loop variant pilat: n - i; */
  for (unsigned i = 0; i < n; i++)
    sum += i;
  return sum;
}
