/*@ requires n > 0 && \valid(a + (0 .. n - 1));
    assigns a[0 .. n - 1]; */
void reverse(int *a, int n) {
  for (int i = 0, j = n - 1; i < j; i++, j--) {
    //@ assert \valid(a + i) && \valid(a + j);
    int held = a[i];
    a[i] = a[j];
    a[j] = held;
  }
}
