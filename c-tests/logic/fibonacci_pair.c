/*@ logic integer fib(integer n) = n <= 0 ? 0 : n == 1 ? 1 : fib(n - 1) + fib(n - 2); */

/*@ requires n >= 0;
    assigns \nothing;
    ensures \result == fib(n); */
long fibonacci(int n) {
  long now = 0, next = 1;
  for (int i = 0; i < n; i++) {
    long both = now + next;
    now = next;
    next = both;
  }
  return now;
}
