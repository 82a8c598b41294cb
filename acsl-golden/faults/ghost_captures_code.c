// Right: 's = 7' is real code and writes the real s, so s == i + 7.
// never: s == i;
int f(int n){ int s=0;
  { //@ ghost int s = 5;
    s = 7;
  }
  /*@ loop invariant pilat: s == i + 7;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: s, i;
      loop variant pilat: n - i; */
  for (int i=0;i<n;i++) s++;
  return s; }
