/* Trial division that updates remainders instead of dividing; degree 3. */
int knuth(int d, int r, int prev, int q, int limit) {
  /*@ loop invariant pilat: d*d*q - 4*d*r + 4*d*prev - 2*d*q + 8*r
        == \at(d*d*q - 4*d*r + 4*d*prev - 2*d*q + 8*r, LoopEntry);
      loop invariant pilat: \at(d, LoopEntry) <= d;
      loop invariant pilat: d <= limit + 2 || d == \at(d, LoopEntry);
      loop assigns pilat: d, r, prev, q;
      loop variant pilat: limit - d; */
  while (d <= limit && r != 0) {
    int guess = 2*r - prev + q;
    prev = r;
    if (guess < 0) {
      r = guess + d + 2;
      q += 4;
    } else if (guess < d + 2) {
      r = guess;
    } else if (guess < 2*d + 4) {
      r = guess - d - 2;
      q -= 4;
    } else {
      r = guess - 2*d - 4;
      q -= 8;
    }
    d += 2;
  }
  /*@ assert d*d*q - 2*d*q - 4*r*d + 4*prev*d + 8*r
          == \at(d*d*q - 2*d*q - 4*r*d + 4*prev*d + 8*r, Pre); */
  return d;
}
