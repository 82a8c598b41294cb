/* total == 2*i is false: the callee adds to it too. */
int total;

/*@ assigns total;
    ensures pilat: total == \old(total) + 1; */
void bump(void) { total++; }

/*@ assigns total; */
void callee_writes_global(int n) {
  total = 0;
  /*@ loop invariant pilat: total == 3*i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: total, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    total += 2;
    bump();
  }
}
