/* The integer cube root, by subtracting the gaps between cubes. */
/*@ requires n >= 0;
    ensures \result*\result*\result <= n < (\result + 1)*(\result + 1)*(\result + 1); */
int cube_root(int n) {
  int root = 0, rest = n, gap = 1;
  while (rest >= gap) {
    rest -= gap;
    root++;
    gap += 6*root;
  }
  return root;
}
