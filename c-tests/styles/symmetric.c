// The nest runs over a triangle, and the goal speaks of the whole square.
/*@ assigns \nothing;
    ensures \result <==> \forall integer r, c; 0 <= r < 8 && 0 <= c < 8 ==> m[r][c] == m[c][r]; */
int is_symmetric(int m[8][8]) {
  for (int i = 0; i < 8; i++)
    for (int j = 0; j < i; j++)
      if (m[i][j] != m[j][i])
        return 0;
  return 1;
}
