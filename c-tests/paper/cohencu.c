/* Consecutive cubes by differences. */
int cohencu(int last) {
  int n = 0, cube = 0, first = 1, second = 6;
  while (n < last) {
    n++;
    cube += first;
    first += second;
    second += 6;
  }
  //@ assert cube == n*n*n;
  return cube;
}
