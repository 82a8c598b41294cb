// Both goals rest on what the first iteration does.
/*@ requires \valid(text + (0 .. 9));
    assigns text[0 .. 9];
    ensures 1 <= \result <= 10; */
int put_digits(unsigned value, char *text) {
  int length = 0;
  /*@ loop invariant pilat: 0 <= length <= 9;
      loop invariant pilat: 1 <= length ==> value <= 429496729;
      loop invariant pilat: 2 <= length ==> value <= 42949672;
      loop invariant pilat: 3 <= length ==> value <= 4294967;
      loop invariant pilat: 4 <= length ==> value <= 429496;
      loop invariant pilat: 5 <= length ==> value <= 42949;
      loop invariant pilat: 6 <= length ==> value <= 4294;
      loop invariant pilat: 7 <= length ==> value <= 429;
      loop invariant pilat: 8 <= length ==> value <= 42;
      loop invariant pilat: 9 <= length ==> value <= 4;
      loop assigns pilat: value, length, text[0 .. 9];
      loop variant pilat: value; */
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
  /*@ loop invariant pilat: 0 <= peak;
      loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: i == 0 ==> peak == 0;
      loop invariant pilat: i != 0 ==> \exists integer k; 0 <= k < i && peak == \abs(a[k]);
      loop assigns pilat: peak, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    int size = a[i] < 0 ? -a[i] : a[i];
    peak = peak > size ? peak : size;
  }
  return peak;
}
