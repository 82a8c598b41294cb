/* Eigenvalue 2, three times: only ratios are kept. */
void scaling(int x, int y, int z, int limit) {
  /*@ loop invariant pilat: x*\at(y, LoopEntry) == y*\at(x, LoopEntry);
      loop invariant pilat: x*\at(z, LoopEntry) == z*\at(x, LoopEntry);
      loop invariant pilat: y*\at(z, LoopEntry) == z*\at(y, LoopEntry);
      loop invariant pilat: 0 <= \at(x, LoopEntry) ==> \at(x, LoopEntry) <= x;
      loop assigns pilat: x, y, z; */
  while (x < limit) {
    x *= 2;
    y *= 2;
    z *= 2;
  }
  //@ assert x*\at(y, Pre) == y*\at(x, Pre);
  //@ assert y*\at(z, Pre) == z*\at(y, Pre);
}
