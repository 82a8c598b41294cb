/* Counts the triples k < j < i < n. */
/*@ requires n >= 0;
    ensures 6*\result == n*(n - 1)*(n - 2); */
int tetrahedral(int n) {
  int count = 0;
  /*@ loop invariant pilat: 6*count == i*i*i - 3*i*i + 2*i;
      loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: count, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    /*@ loop invariant pilat: 6*count == 3*j*j - 3*j + i*i*i - 3*i*i + 2*i;
        loop invariant pilat: 0 <= j <= i;
        loop assigns pilat: count, j;
        loop variant pilat: i - j; */
    for (int j = 0; j < i; j++)
      /*@ loop invariant pilat: 6*count == 6*k + i*i*i - 3*i*i + 2*i + 3*j*j - 3*j;
          loop invariant pilat: 0 <= k <= j;
          loop assigns pilat: count, k;
          loop variant pilat: j - k; */
      for (int k = 0; k < j; k++)
        count++;
  return count;
}
