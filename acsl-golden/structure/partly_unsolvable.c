/* `hash` squares itself and `peak` is not polynomial; the other variables keep their invariant. */
int partly_unsolvable(int n, int hash) {
  int i = 0, sum = 0, peak = 0;
  //@ ghost int k = hash; // pilat
  /*@ loop invariant pilat: 2*sum == i*i - i;
      loop invariant pilat: k <= hash;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: hash, i, sum, peak;
      loop variant pilat: n - i; */
  while (i < n) {
    hash = hash*hash + i;
    peak = hash > peak ? hash : peak ^ 1;
    sum += i++;
  }
  //@ assert 2*sum == i*i - i;
  return peak;
}
