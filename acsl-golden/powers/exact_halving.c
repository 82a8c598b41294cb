/*@ inductive pilat_scaled_by_2(integer _x, integer _base) {
      case pilat_scaled_by_2_start: \forall integer _base; pilat_scaled_by_2(_base, _base);
      case pilat_scaled_by_2_step: \forall integer _x, _y, _base;
      pilat_scaled_by_2(_x, _base) && _y == 2*_x ==> pilat_scaled_by_2(_y, _base); }
      lemma pilat_scaled_by_2_undo: \forall integer _x, _y, _base;
      pilat_scaled_by_2(_x, _base) && _x != _base && _y == _x / 2
      ==> _x == 2*_y && pilat_scaled_by_2(_y, _base); // pilat */
/*@ requires a >= 0 && d > 0;
    assigns \nothing;
    ensures \result*d <= a < (\result + 1)*d; */
int shift_divide(int a, int d) {
  int q = 0, r = a, b = d;
  /*@ loop invariant pilat: d <= b;
      loop invariant pilat: pilat_scaled_by_2(b, d);
      loop assigns pilat: b;
      loop variant pilat: r - b; */
  while (r >= b)
    b = 2*b;
  /*@ loop invariant pilat: q*b + r == a;
      loop invariant pilat: 0 <= q;
      loop invariant pilat: 0 <= r <= a < q*b + b;
      loop invariant pilat: b <= \at(b, LoopEntry);
      loop invariant pilat: pilat_scaled_by_2(b, d);
      loop invariant pilat: b != d ==> \exists integer k; b == 2*k;
      loop assigns pilat: q, r, b;
      loop variant pilat: b; */
  while (b != d) {
    q = 2*q;
    b = b / 2;
    if (r >= b) { q++; r -= b; }
  }
  return q;
}
