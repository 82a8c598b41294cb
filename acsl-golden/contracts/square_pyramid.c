/*@ requires n >= 0;
    ensures 6*\result == n*(n + 1)*(2*n + 1); */
long square_pyramid(long n) {
  long sum = 0;
  /*@ loop invariant pilat: 6*sum + 2*i*i*i + 3*i*i + i == 2*n*n*n + 3*n*n + n;
      loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: sum, i;
      loop variant pilat: i; */
  for (long i = n; i > 0; i--)
    sum += i*i;
  return sum;
}
