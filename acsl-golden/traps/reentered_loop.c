/* The inner loop starts from 0 only the first time. */
/*@ ensures \result >= n; */
int reentered_loop(int n) {
  int j = 0, s = 0;
  /*@ loop invariant pilat: s == 2*j + i;
      loop invariant pilat: 0 <= j;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: j, s, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    //@ ghost int k = j; // pilat
    /*@ loop invariant pilat: s == 2*j + i;
        loop invariant pilat: k <= j;
        loop invariant pilat: j <= i || j == k;
        loop assigns pilat: j, s;
        loop variant pilat: i - j; */
    while (j < i) {
      j++;
      s += 2;
    }
    s++;
  }
  return s;
}
