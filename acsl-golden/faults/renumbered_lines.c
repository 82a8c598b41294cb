// After `#line`, `__LINE__` may be far larger than the file is long, and the assertion is false.
void last_line(int n) {
  int line = 0;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: line, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
#line 2000000000
    line = __LINE__;
  }
  //@ assert line <= 1000000000;
}
