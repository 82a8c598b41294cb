/*@ requires \valid(a + (0 .. 9));
    assigns a[0 .. 9];
    ensures \forall integer k; 0 <= k < 10 ==> a[k] >= 0; */
void rounds(int *a) {
  for (int r = 0; r < 3; r++) {
    a[0] = 0;
    for (int i = 1; i < 10; i++)
      a[i] = a[i - 1] + 1;
  }
}
