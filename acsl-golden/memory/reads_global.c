/* Listing `rate` in loop assigns would break the function's own clause. */
int rate;

/*@ requires n >= 0;
    assigns \nothing;
    ensures \result == n*rate; */
int reads_global(int n) {
  int total = 0;
  /*@ loop invariant pilat: total == i*rate;
      loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: total, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    total += rate;
  return total;
}
