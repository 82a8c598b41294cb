/*@ logic integer fact(integer n) = n <= 0 ? 1 : n*fact(n - 1); */

/*@ requires n >= 0;
    assigns \nothing;
    ensures \result == fact(n); */
long factorial(int n) {
  long product = 1;
  for (int i = 1; i <= n; i++)
    product *= i;
  return product;
}
