/* continue, short circuits and fall-through each skip an update; `all` never does. */
int skipped_updates(int n) {
  int all = 0, a = 0, b = 0, c = 0, i;
  /*@ loop invariant pilat: all == 2*i;
      loop invariant pilat: 0 <= a <= i <= c <= 2*i;
      loop invariant pilat: 0 <= b <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: all, a, b, c, i;
      loop variant pilat: n - i; */
  for (i = 0; i < n; i++) {
    all += 2;
    (void)(i > 5 && b++);
    switch (i % 3) {
    case 0: c++;
    case 1: c++; break;
    default: c++;
    }
    if (i % 7 == 0)
      continue;
    a++;
  }
  //@ assert all == 2*i;
  return a + b + c;
}
