// Both goals rest on what the first iteration does.
/*@ requires \valid(text + (0 .. 9));
    assigns text[0 .. 9];
    ensures 1 <= \result <= 10; */
int put_digits(unsigned value, char *text) {
  int length = 0;
  do {
    text[length++] = '0' + value % 10;
    value /= 10;
  } while (value);
  return length;
}

/*@ requires n > 0;
    assigns \nothing;
    ensures \exists integer k; 0 <= k < n && \abs(a[k]) == \result; */
int amplitude(const int *a, int n) {
  int peak = 0;
  for (int i = 0; i < n; i++) {
    int size = a[i] < 0 ? -a[i] : a[i];
    peak = peak > size ? peak : size;
  }
  return peak;
}
