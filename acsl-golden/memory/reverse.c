/*@ requires n > 0 && \valid(a + (0 .. n - 1));
    assigns a[0 .. n - 1]; */
void reverse(int *a, int n) {
  /*@ loop invariant pilat: i + j == n - 1;
      loop invariant pilat: 0 <= i <= j + 1;
      loop assigns pilat: i, j, a[0 .. n - 1];
      loop variant pilat: j - i; */
  for (int i = 0, j = n - 1; i < j; i++, j--) {
    //@ assert \valid(a + i) && \valid(a + j);
    int held = a[i];
    a[i] = a[j];
    a[j] = held;
  }
}
