// Raises to a power by repeated multiplication, counting down.
/*@ logic integer power(integer b, integer e) = e <= 0 ? 1 : b*power(b, e - 1); */
/*@ requires e >= 0;
    assigns \nothing;
    ensures \result == power(b, e); */
long raise(long b, int e) {
  long r = 1;
  for (int left = e; left > 0; left--)
    r = r*b;
  return r;
}
