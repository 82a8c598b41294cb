/* No variant exists for either loop. */
/*@ assigns \nothing; */
int may_not_end(int x, int step) {
  //@ loop assigns pilat: x;
  while (x > 0)
    x -= step;
  //@ ghost int k = x; // pilat
  //@ loop invariant pilat: x <= k; loop invariant pilat: (x - k) % 2 == 0; loop assigns pilat: x;
  while (x != 0)
    x -= 2;
  return x;
}
