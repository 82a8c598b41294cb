/*@ requires n >= 0;
    ensures 2*\result == n*(n + 1); */
int triangle(int n) {
  int sum = 0;
  /*@ loop invariant pilat: 2*sum == i*i - i;
      loop invariant pilat: 1 <= i <= n + 1;
      loop assigns pilat: sum, i;
      loop variant pilat: n - i; */
  for (int i = 1; i <= n; i++)
    sum += i;
  return sum;
}
