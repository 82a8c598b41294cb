/*@ requires step > 0 && n >= 0;
    assigns \nothing;
    ensures \result % step == 0;
    ensures n <= \result < n + step; */
int round_up(int n, int step) {
  int at = 0;
  while (at < n)
    at += step;
  return at;
}
