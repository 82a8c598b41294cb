// The contract is written with function-like macros.
#define LAST(n) ((n) - 1)
#define WITHIN(x, low, high) ((low) <= (x) && (x) <= (high))

/*@ requires WITHIN(n, 1, 200);
    assigns \nothing;
    ensures \result == 2*LAST(n); */
int gaps(int n) {
  int total = 0;
  /*@ loop invariant pilat: total == 2*i - 2;
      loop invariant pilat: 1 <= i <= n;
      loop assigns pilat: total, i;
      loop variant pilat: n - i; */
  for (unsigned char i = 1; i < n; i++)
    total += 2;
  return total;
}
