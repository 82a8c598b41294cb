/* Eigenvalue 2, three times: only ratios are kept. */
void scaling(int x, int y, int z, int limit) {
  while (x < limit) {
    x *= 2;
    y *= 2;
    z *= 2;
  }
  //@ assert x*\at(y, Pre) == y*\at(x, Pre);
  //@ assert y*\at(z, Pre) == z*\at(y, Pre);
}
