/* `seen` is 1 exactly when the body has run. */
/*@ requires n > 0;
    ensures \result == 1; */
int set_once(int n) {
  int seen = 0;
  for (int i = 0; i < n; i++)
    seen = 1;
  return seen;
}
