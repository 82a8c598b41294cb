/* Consecutive cubes by differences. */
int cohencu(int last) {
  int n = 0, cube = 0, first = 1, second = 6;
  /*@ loop invariant pilat: second == 6*n + 6;
      loop invariant pilat: first == 3*n*n + 3*n + 1;
      loop invariant pilat: cube == n*n*n;
      loop invariant pilat: 0 <= n;
      loop invariant pilat: n <= last || n == 0;
      loop assigns pilat: n, cube, first, second;
      loop variant pilat: last - n; */
  while (n < last) {
    n++;
    cube += first;
    first += second;
    second += 6;
  }
  //@ assert cube == n*n*n;
  return cube;
}
