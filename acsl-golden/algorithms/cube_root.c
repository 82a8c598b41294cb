/* The integer cube root, by subtracting the gaps between cubes. */
/*@ requires n >= 0;
    ensures \result*\result*\result <= n < (\result + 1)*(\result + 1)*(\result + 1); */
int cube_root(int n) {
  int root = 0, rest = n, gap = 1;
  /*@ loop invariant pilat: gap == 3*root*root + 3*root + 1;
      loop invariant pilat: root*root*root + rest == n;
      loop invariant pilat: 0 <= root;
      loop invariant pilat: 0 <= rest;
      loop invariant pilat: 0 <= gap;
      loop assigns pilat: root, rest, gap;
      loop variant pilat: rest - gap; */
  while (rest >= gap) {
    rest -= gap;
    root++;
    gap += 6*root;
  }
  return root;
}
