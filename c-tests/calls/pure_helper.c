static int square(int x) { return x*x; }

/*@ requires n >= 0;
    assigns \nothing;
    ensures 6*\result == n*(n + 1)*(2*n + 1); */
int pyramid(int n) {
  int sum = 0;
  for (int i = 1; i <= n; i++)
    sum += square(i);
  return sum;
}
