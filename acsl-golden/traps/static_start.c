/* The initialiser of a static runs once, so calls is not 0 at loop entry; a global may be anything. */
int offset = 5;

int static_start(int n) {
  static int calls = 0;
  //@ ghost int k = calls; // pilat
  /*@ loop invariant pilat: calls == i*offset + k;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: calls, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    calls += offset;
  //@ assert n >= 0 ==> calls == \at(calls, Pre) + n*offset;
  return calls;
}
