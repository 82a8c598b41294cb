/* The store through p changes b. */
int local_alias(int n) {
  int a = 0, b = 0, c = 0, *p = &b;
  while (a < n) {
    a++;
    b++;
    c += 2;
    *p += 5;
  }
  //@ assert c == 2*a;
  return b;
}
