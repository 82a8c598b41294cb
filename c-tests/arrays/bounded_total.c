/*@ requires 0 <= n <= 1000 && \valid_read(marks + (0 .. n - 1));
    requires \forall integer k; 0 <= k < n ==> 0 <= marks[k] <= 20;
    assigns \nothing;
    ensures 0 <= \result <= 20*n; */
int total(const int *marks, int n) {
  int sum = 0;
  for (int i = 0; i < n; i++)
    sum += marks[i];
  return sum;
}
