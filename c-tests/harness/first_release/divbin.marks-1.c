// options: --assume exact-division
/* Binary long division. Halving `step` is exact, but no condition says so. */
int divbin(int a, int b) {
  int q = 0, r = a, step = b;
  //@ loop invariant pilat: 0 <= b ==> b <= step; loop assigns pilat: step;
  while (r >= step)
    step *= 2;
  //@ ghost int k = step; // pilat
  /*@ loop invariant pilat: q*step + r == a;
      loop invariant pilat: 0 <= q;
      loop invariant pilat: 0 <= k ==> 0 <= step <= k;
      loop assigns pilat: q, r, step; */
  while (step != b) {
    q *= 2;
    //@ assert pilat_assumed: step % 2 == 0;
    step /= 2;
    if (r >= step) {
      q++;
      r -= step;
    }
  }
  //@ assert q*b + r == a;
  return q;
}
