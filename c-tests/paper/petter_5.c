/* Sum of fifth powers. */
long petter_5(long n) {
  long sum = 0, i = 0;
  while (i < n) {
    sum += i*i*i*i*i;
    i++;
  }
  //@ assert 12*sum == 2*i*i*i*i*i*i - 6*i*i*i*i*i + 5*i*i*i*i - i*i;
  return sum;
}
