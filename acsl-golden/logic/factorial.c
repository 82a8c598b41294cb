/*@ logic integer fact(integer n) = n <= 0 ? 1 : n*fact(n - 1); */

/*@ requires n >= 0;
    assigns \nothing;
    ensures \result == fact(n); */
long factorial(int n) {
  long product = 1;
  /*@ loop invariant pilat: 1 <= product;
      loop invariant pilat: 1 <= i <= n + 1;
      loop invariant pilat: product == fact(i - 1);
      loop assigns pilat: product, i;
      loop variant pilat: n - i; */
  for (int i = 1; i <= n; i++)
    product *= i;
  return product;
}
