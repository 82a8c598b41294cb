// Another file may define `STEP` with another value.
__attribute__((weak)) const int STEP = 2;

int total(int n) {
  int sum = 0;
  /*@ loop invariant pilat: sum == i*STEP;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: sum, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) sum += STEP;
  return sum;
}
