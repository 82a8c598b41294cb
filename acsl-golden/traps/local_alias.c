/* The store through p changes b. */
int local_alias(int n) {
  int a = 0, b = 0, c = 0, *p = &b;
  /*@ loop invariant pilat: c == 2*a;
      loop invariant pilat: 0 <= a;
      loop invariant pilat: a <= n || a == 0;
      loop assigns pilat: a, b, c;
      loop variant pilat: n - a; */
  while (a < n) {
    a++;
    b++;
    c += 2;
    *p += 5;
  }
  //@ assert c == 2*a;
  return b;
}
