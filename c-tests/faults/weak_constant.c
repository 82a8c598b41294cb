// Another file may define `STEP` with another value.
__attribute__((weak)) const int STEP = 2;

int total(int n) {
  int sum = 0;
  for (int i = 0; i < n; i++) sum += STEP;
  return sum;
}
