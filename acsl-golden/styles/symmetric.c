// The nest runs over a triangle, and the goal speaks of the whole square.
/*@ assigns \nothing;
    ensures \result <==> \forall integer r, c; 0 <= r < 8 && 0 <= c < 8 ==> m[r][c] == m[c][r]; */
int is_symmetric(int m[8][8]) {
  /*@ loop invariant pilat: 0 <= i <= 8;
      loop invariant pilat: \forall integer k, p; 0 <= k < i && 0 <= p < i
        ==> m[k][p] == m[p][k];
      loop assigns pilat: i;
      loop variant pilat: 8 - i; */
  for (int i = 0; i < 8; i++)
    /*@ loop invariant pilat: 0 <= j <= i;
        loop invariant pilat: \forall integer k; 0 <= k < j ==> m[i][k] == m[k][i];
        loop assigns pilat: j;
        loop variant pilat: i - j; */
    for (int j = 0; j < i; j++)
      if (m[i][j] != m[j][i])
        return 0;
  return 1;
}
