/*@ logic integer fib(integer n) = n <= 0 ? 0 : n == 1 ? 1 : fib(n - 1) + fib(n - 2); */

/*@ requires n >= 0;
    assigns \nothing;
    ensures \result == fib(n); */
long fibonacci(int n) {
  long now = 0, next = 1;
  /*@ loop invariant pilat: now*now*now*now + 2*now*now*now*next - now*now*next*next
        - 2*now*next*next*next + next*next*next*next == 1;
      loop invariant pilat: 0 <= now;
      loop invariant pilat: 1 <= next;
      loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: now == fib(i);
      loop invariant pilat: next == fib(i + 1);
      loop assigns pilat: now, next, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    long both = now + next;
    now = next;
    next = both;
  }
  return now;
}
