/*@ requires step > 0 && n >= 0;
    assigns \nothing;
    ensures \result % step == 0;
    ensures n <= \result < n + step; */
int round_up(int n, int step) {
  int at = 0;
  /*@ loop invariant pilat: 0 <= at < n + step;
      loop invariant pilat: at % step == 0;
      loop assigns pilat: at;
      loop variant pilat: n - at; */
  while (at < n)
    at += step;
  return at;
}
