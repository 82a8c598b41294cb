// Copies a matrix into its transpose.
#define N 6
int from[N][N], to[N][N];
/*@ assigns to[0 .. N - 1][0 .. N - 1];
    ensures \forall integer r; 0 <= r < N ==> \forall integer c; 0 <= c < N ==> to[c][r] == from[r][c]; */
void transpose(void) {
  /*@ loop invariant pilat: r <= 6;
      loop invariant pilat: \forall integer k, j; 0 <= k < r && 0 <= j < 6
        ==> to[j][k] == from[k][j];
      loop assigns pilat: r, to[0 .. 5][0 .. 5];
      loop variant pilat: 7 - r; */
  for (unsigned r = 0; r != N; ++r)
    /*@ loop invariant pilat: c <= 6;
        loop invariant pilat: \forall integer k; 0 <= k < c ==> to[k][r] == from[r][k];
        loop assigns pilat: c, to[0 .. 5][r];
        loop variant pilat: 7 - c; */
    for (unsigned c = 0; c != N; ++c)
      to[c][r] = from[r][c];
}
