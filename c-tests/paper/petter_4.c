/* Sum of fourth powers. */
long petter_4(long n) {
  long sum = 0, i = 0;
  while (i < n) {
    sum += i*i*i*i;
    i++;
  }
  //@ assert 30*sum == 6*i*i*i*i*i - 15*i*i*i*i + 10*i*i*i - i;
  return sum;
}
