/*@ logic integer value(char *s, integer n) = n <= 0 ? 0 : 10*value(s, n - 1) + (s[n - 1] - '0');
    predicate digits(char *s, integer n) = \forall integer k; 0 <= k < n ==> '0' <= s[k] <= '9'; */

/*@ requires n >= 0 && \valid_read(s + (0 .. n - 1));
    assigns \nothing;
    ensures digits(s, n) ==> \result == value(s, n);
    ensures !digits(s, n) ==> \result == -1; */
long parse(char *s, int n) {
  long number = 0;
  /*@ loop invariant pilat: 0 <= number;
      loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: number == value(s, i);
      loop invariant pilat: digits(s, i);
      loop assigns pilat: number, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    if (s[i] < '0' || s[i] > '9') return -1;
    number = number*10 + (s[i] - '0');
  }
  return number;
}
