/* Sum of fifth powers. */
long petter_5(long n) {
  long sum = 0, i = 0;
  /*@ loop invariant pilat: 12*sum == 2*i*i*i*i*i*i - 6*i*i*i*i*i + 5*i*i*i*i - i*i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: sum, i;
      loop variant pilat: n - i; */
  while (i < n) {
    sum += i*i*i*i*i;
    i++;
  }
  //@ assert 12*sum == 2*i*i*i*i*i*i - 6*i*i*i*i*i + 5*i*i*i*i - i*i;
  return sum;
}
