/* p, q and the global may be one object. */
int counter;

/*@ requires \valid(p) && \valid(q);
    assigns *p, *q; */
void parameter_alias(int *p, int *q, int n) {
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: i, *p, *q;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    *p += 1;
    *q += 2;
  }
}
