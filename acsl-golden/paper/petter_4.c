/* Sum of fourth powers. */
long petter_4(long n) {
  long sum = 0, i = 0;
  /*@ loop invariant pilat: 30*sum == 6*i*i*i*i*i - 15*i*i*i*i + 10*i*i*i - i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: sum, i;
      loop variant pilat: n - i; */
  while (i < n) {
    sum += i*i*i*i;
    i++;
  }
  //@ assert 30*sum == 6*i*i*i*i*i - 15*i*i*i*i + 10*i*i*i - i;
  return sum;
}
