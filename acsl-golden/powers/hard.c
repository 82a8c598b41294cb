/* Division as hardware does it. */
/*@ inductive pilat_scaled_by_2(integer _x, integer _base) {
      case pilat_scaled_by_2_start: \forall integer _base; pilat_scaled_by_2(_base, _base);
      case pilat_scaled_by_2_step: \forall integer _x, _y, _base;
      pilat_scaled_by_2(_x, _base) && _y == 2*_x ==> pilat_scaled_by_2(_y, _base); }
      lemma pilat_scaled_by_2_undo: \forall integer _x, _y, _base;
      pilat_scaled_by_2(_x, _base) && _x != _base && _y == _x / 2
      ==> _x == 2*_y && pilat_scaled_by_2(_y, _base); // pilat */
int hard(int a, int b) {
  int q = 0, r = a, step = b, bit = 1;
  /*@ loop invariant pilat: step == b*bit;
      loop invariant pilat: 1 <= bit;
      loop invariant pilat: pilat_scaled_by_2(bit, 1);
      loop assigns pilat: step, bit; */
  while (r >= step) {
    step *= 2;
    bit *= 2;
  }
  /*@ loop invariant pilat: b*q + r == a;
      loop invariant pilat: step == b*bit;
      loop invariant pilat: 0 <= q;
      loop invariant pilat: 1 <= bit <= \at(bit, LoopEntry);
      loop invariant pilat: pilat_scaled_by_2(bit, 1);
      loop invariant pilat: bit != 1 ==> \exists integer k; bit == 2*k;
      loop assigns pilat: q, r, step, bit;
      loop variant pilat: bit; */
  while (bit != 1) {
    step /= 2;
    bit /= 2;
    if (r >= step) {
      r -= step;
      q += bit;
    }
  }
  //@ assert q*b + r == a;
  return q;
}
