// A range without an end keeps a pointer's whole object apart, wherever the pointer has moved to.
/*@ requires \valid_read(bytes) && \valid(sum);
    requires \separated(bytes + (..), sum);
    assigns *sum; */
void add(const unsigned char *bytes, unsigned char *sum);

/*@ requires 0 <= n && \valid_read(bytes + (0 .. n - 1)) && \valid(sum);
    requires \separated(bytes + (..), sum);
    assigns *sum; */
void add_all(const unsigned char *bytes, int n, unsigned char *sum) {
  //@ ghost int k = n; // pilat
  /*@ loop invariant pilat: bytes == \at(bytes, LoopEntry) + (k - n);
      loop invariant pilat: 0 <= n <= k;
      loop assigns pilat: bytes, n, *sum;
      loop variant pilat: n; */
  while (n > 0) {
    add(bytes++, sum);
    n--;
  }
}

/*@ requires 0 <= n && \valid_read(from + (0 .. n - 1)) && \valid(to + (0 .. n - 1));
    requires \separated(from + (..), to + (0 ..), copied);
    ensures *copied == n;
    ensures \forall integer k; 0 <= k < n ==> to[k] == \old(from[k]); */
void copy(int *to, const int *from, int n, int *copied) {
  *copied = 0;
  /*@ loop invariant pilat: *copied == i;
      loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> to[k] == \at(from[k], Pre);
      loop assigns pilat: i, to[0 .. n - 1], *copied;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    to[i] = from[i];
    ++*copied;
  }
}
