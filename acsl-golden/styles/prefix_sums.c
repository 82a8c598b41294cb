// Writes running totals, specified by neighbours.
/*@ requires n >= 1 && \valid_read(in + (0 .. n - 1)) && \valid(out + (0 .. n - 1));
    requires \separated(in + (0 .. n - 1), out + (0 .. n - 1));
    assigns out[0 .. n - 1];
    ensures out[0] == in[0];
    ensures \forall integer k; 1 <= k < n ==> out[k] == out[k - 1] + in[k]; */
void totals(const long *in, long *out, int n) {
  long running = 0;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: i == 0 || *out == *in;
      loop invariant pilat: i == 0 ==> running == 0;
      loop invariant pilat: i != 0 ==> out[i - 1] == running;
      loop invariant pilat: \forall integer k; 1 <= k < i ==> out[k] == out[k - 1] + in[k];
      loop assigns pilat: running, i, out[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    running += in[i];
    out[i] = running;
  }
}
