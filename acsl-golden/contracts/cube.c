/*@ requires last >= 0;
    ensures \result == last*last*last; */
int cube(int last) {
  int value = 0, first = 1, second = 6;
  /*@ loop invariant pilat: second == 6*n + 6;
      loop invariant pilat: first == 3*n*n + 3*n + 1;
      loop invariant pilat: value == n*n*n;
      loop invariant pilat: 0 <= n <= last;
      loop assigns pilat: value, first, second, n;
      loop variant pilat: last - n; */
  for (int n = 0; n < last; n++) {
    value += first;
    first += second;
    second += 6;
  }
  return value;
}
