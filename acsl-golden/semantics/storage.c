/* A recursive call may write a static, but not an automatic variable. */
void recursive(int depth) {
  static int shared;
  int own = 0;
  shared = 0;
  /*@ loop invariant pilat: own == i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= depth || i == 0;
      loop variant pilat: depth - i; */
  for (int i = 0; i < depth; i++) {
    shared++;
    own++;
    recursive(depth - 1);
  }
  //@ assert own >= depth;
}

/*@ requires n > 0; */
void variable_length(int n) {
  int a[n];
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> a[k] == k;
      loop assigns pilat: i, a[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    a[i] = i;
}
