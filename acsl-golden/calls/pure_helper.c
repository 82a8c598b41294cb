//@ assigns pilat: \empty; ensures pilat: \result == x*x;
static int square(int x) { return x*x; }

/*@ requires n >= 0;
    assigns \nothing;
    ensures 6*\result == n*(n + 1)*(2*n + 1); */
int pyramid(int n) {
  int sum = 0;
  /*@ loop invariant pilat: 6*sum == 2*i*i*i - 3*i*i + i;
      loop invariant pilat: 1 <= i <= n + 1;
      loop assigns pilat: sum, i;
      loop variant pilat: n - i; */
  for (int i = 1; i <= n; i++)
    sum += square(i);
  return sum;
}
