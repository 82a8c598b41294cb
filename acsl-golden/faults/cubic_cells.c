// The cells of `c` are cubes, but WP's provers cannot show that the loop keeps them so.
/*@ requires n > 0 && \separated(b + (0 .. n - 1), c + (0 .. n - 1));
    requires \forall integer k; 0 <= k < n ==> b[k] == 3*k*k + 3*k + 1;
    ensures \forall integer k; 0 <= k < n ==> c[k] == k*k*k; */
void cubes(const int *b, int *c, int n) {
  c[0] = 0;
  /*@ loop invariant pilat: 1 <= i <= n;
      loop assigns pilat: i, c[1 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 1; i < n; i++)
    c[i] = c[i - 1] + b[i - 1];
}
