/* p, q and the global may be one object. */
int counter;

/*@ requires \valid(p) && \valid(q);
    assigns *p, *q; */
void parameter_alias(int *p, int *q, int n) {
  for (int i = 0; i < n; i++) {
    *p += 1;
    *q += 2;
  }
}
