/* The quantified clause is the user's; the rest is added around it. */
/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    assigns a[0 .. n - 1];
    ensures \forall integer j; 0 <= j < n ==> a[j] == 3*j; */
void keeps_user_clauses(int *a, int n) {
  int value = 0;
  /*@ loop invariant user: \forall integer j; 0 <= j < i ==> a[j] == 3*j; */
  for (int i = 0; i < n; i++) {
    a[i] = value;
    value += 3;
  }
}
