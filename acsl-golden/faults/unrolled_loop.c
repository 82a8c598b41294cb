// Frama-C copies the first iterations out of the loop, and `LoopEntry` then comes after them.
int total;

/*@ requires 0 <= n <= 100;
    ensures \result == 2*n; */
int counted(int n) {
  int twice = 0;
  /*@ loop invariant pilat: twice == 2*i;
      loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: twice, i, total;
      loop pragma UNROLL 1;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    total++;
    twice += 2;
  }
  return twice;
}

/*@ requires 0 <= n && \valid(p + (0 .. n - 1)); */
void stepped(int *p, int n) {
  /*@ loop invariant pilat: \base_addr(p) == \base_addr(\at(p, Pre));
      loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < p - \at(p, Pre)
        ==> \at(p, Pre)[k] == 1;
      loop assigns pilat: p, i, { *q | int *q };
      loop pragma UNROLL 2;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    *p++ = 1;
}

/*@ requires 0 <= n && \valid(a + (0 .. n - 1)); */
void raised(int *a, int n) {
  a[0] = 3;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: i, a[0 .. n - 1];
      loop pragma UNROLL 1;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    a[i]++;
}

// The copy of the `asm` statement has no contract, so WP forgets that `i` was 0.
void hidden(int n) {
  /*@ loop pragma UNROLL 1; */
  for (int i = 0; i < n; i++)
    __asm__ volatile("" : "+r"(n));
}
