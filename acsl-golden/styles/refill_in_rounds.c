/*@ requires \valid(a + (0 .. 9));
    assigns a[0 .. 9];
    ensures \forall integer k; 0 <= k < 10 ==> a[k] >= 0; */
void rounds(int *a) {
  /*@ loop invariant pilat: 0 <= r <= 3;
      loop invariant pilat: r != 0 ==> \forall integer k; 2 - r < k < 10 ==> 0 <= a[k];
      loop assigns pilat: r, a[0 .. 9];
      loop variant pilat: 3 - r; */
  for (int r = 0; r < 3; r++) {
    a[0] = 0;
    /*@ loop invariant pilat: 1 <= i <= 10;
        loop invariant pilat: \forall integer k; 0 <= k < i ==> 0 <= a[k];
        loop assigns pilat: i, a[1 .. 9];
        loop variant pilat: 10 - i; */
    for (int i = 1; i < 10; i++)
      a[i] = a[i - 1] + 1;
  }
}
