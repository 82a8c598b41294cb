// options: --assume exact-division
/* Eigenvalues 2 and 1/2 multiply to 1. */
void double_halve(int x, int y, int limit) {
  /*@ loop invariant pilat: x*y - 2*x == \at(x*y - 2*x, LoopEntry);
      loop invariant pilat: 0 <= \at(x, LoopEntry) ==> \at(x, LoopEntry) <= x;
      loop assigns pilat: x, y; */
  while (x < limit) {
    x = 2*x;
    //@ assert pilat_assumed: y % 2 == 0;
    y = y/2 + 1;
  }
  //@ assert x*y - 2*x == \at(x*y - 2*x, Pre);
}
