/* The inner s is another variable, and the loop's own i hides the parameter. */
int shadowing(int i, int n) {
  int s = i, t = 0;
  //@ ghost int k = s; // pilat
  /*@ loop invariant pilat: s == i + k;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= 10 ==> t == i;
      loop invariant pilat: 10 <= i ==> t == 10;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: s, t, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    s++;
    {
      int s = 7;
      s += 3;
      t += s > i;
    }
  }
  return s + t;
}
