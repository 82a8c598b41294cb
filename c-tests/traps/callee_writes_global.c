/* total == 2*i is false: the callee adds to it too. */
int total;

/*@ assigns total; */
void bump(void) { total++; }

/*@ assigns total; */
void callee_writes_global(int n) {
  total = 0;
  for (int i = 0; i < n; i++) {
    total += 2;
    bump();
  }
}
