// Copies a matrix into its transpose.
#define N 6
int from[N][N], to[N][N];
/*@ assigns to[0 .. N - 1][0 .. N - 1];
    ensures \forall integer r; 0 <= r < N ==> \forall integer c; 0 <= c < N ==> to[c][r] == from[r][c]; */
void transpose(void) {
  for (unsigned r = 0; r != N; ++r)
    for (unsigned c = 0; c != N; ++c)
      to[c][r] = from[r][c];
}
