/* Binary long division. Halving `step` is exact, but no condition says so. */
/*@ inductive pilat_scaled_by_2(integer _x, integer _base) {
      case pilat_scaled_by_2_start: \forall integer _base; pilat_scaled_by_2(_base, _base);
      case pilat_scaled_by_2_step: \forall integer _x, _y, _base;
      pilat_scaled_by_2(_x, _base) && _y == 2*_x ==> pilat_scaled_by_2(_y, _base); }
      lemma pilat_scaled_by_2_undo: \forall integer _x, _y, _base;
      pilat_scaled_by_2(_x, _base) && _x != _base && _y == _x / 2
      ==> _x == 2*_y && pilat_scaled_by_2(_y, _base); // pilat */
int divbin(int a, int b) {
  int q = 0, r = a, step = b;
  /*@ loop invariant pilat: 0 <= b ==> b <= step;
      loop invariant pilat: pilat_scaled_by_2(step, b);
      loop assigns pilat: step; */
  while (r >= step)
    step *= 2;
  /*@ loop invariant pilat: q*step + r == a;
      loop invariant pilat: 0 <= q;
      loop invariant pilat: pilat_scaled_by_2(step, b);
      loop invariant pilat: step != b ==> \exists integer k; step == 2*k;
      loop assigns pilat: q, r, step; */
  while (step != b) {
    q *= 2;
    step /= 2;
    if (r >= step) {
      q++;
      r -= step;
    }
  }
  //@ assert q*b + r == a;
  return q;
}
