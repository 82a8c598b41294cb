// options: --assume exact-division
/* Division as hardware does it. */
int hard(int a, int b) {
  int q = 0, r = a, step = b, bit = 1;
  /*@ loop invariant pilat: step == b*bit;
      loop invariant pilat: 1 <= bit;
      loop assigns pilat: step, bit; */
  while (r >= step) {
    step *= 2;
    bit *= 2;
  }
  //@ ghost int k = bit; // pilat
  /*@ loop invariant pilat: b*q + r == a;
      loop invariant pilat: step == b*bit;
      loop invariant pilat: 0 <= q;
      loop invariant pilat: 1 <= bit <= k;
      loop assigns pilat: q, r, step, bit;
      loop variant pilat: bit; */
  while (bit != 1) {
    step /= 2;
    //@ assert pilat_assumed: bit % 2 == 0;
    bit /= 2;
    if (r >= step) {
      r -= step;
      q += bit;
    }
  }
  //@ assert q*b + r == a;
  return q;
}
