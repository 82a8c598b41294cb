// Rotates into a second array in two passes.
/*@ requires 0 < n <= 10000 && 0 <= by < n;
    requires \valid_read(a + (0 .. n - 1)) && \valid(b + (0 .. n - 1));
    requires \separated(a + (0 .. n - 1), b + (0 .. n - 1));
    assigns b[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n - by ==> b[k] == a[k + by];
    ensures \forall integer k; n - by <= k < n ==> b[k] == a[k + by - n]; */
void rotate(const int *a, int *b, int n, int by) {
  int out = 0;
  /*@ loop invariant pilat: i == out + by;
      loop invariant pilat: by <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < out ==> b[k] == a[by + k];
      loop assigns pilat: out, i, b[0 .. n - by - 1];
      loop variant pilat: n - i; */
  for (int i = by; i < n; i++, out++)
    b[out] = a[i];
  /*@ loop invariant pilat: out == i + \at(out, LoopEntry);
      loop invariant pilat: 0 <= i <= by;
      loop invariant pilat: \forall integer k; n - by <= k < out ==> b[k] == a[by - n + k];
      loop assigns pilat: out, i, b[\at(out, LoopEntry) .. by + \at(out, LoopEntry) - 1];
      loop variant pilat: by - i; */
  for (int i = 0; i < by; i++, out++)
    b[out] = a[i];
}
