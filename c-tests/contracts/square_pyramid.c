/*@ requires n >= 0;
    ensures 6*\result == n*(n + 1)*(2*n + 1); */
long square_pyramid(long n) {
  long sum = 0;
  for (long i = n; i > 0; i--)
    sum += i*i;
  return sum;
}
