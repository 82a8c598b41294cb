#define SIDE 8
int grid[SIDE][SIDE];
/*@ assigns grid[0 .. SIDE - 1][0 .. SIDE - 1];
    ensures \forall integer r, c; 0 <= r < SIDE && 0 <= c < SIDE ==> grid[r][c] == (r == c ? 1 : 0); */
void identity(void) {
  /*@ loop invariant pilat: 0 <= i <= 8;
      loop invariant pilat: \forall integer k, m; 0 <= k < i && 0 <= m < 8
        ==> grid[k][m] == (k == m ? 1 : 0);
      loop assigns pilat: i, grid[0 .. 7][0 .. 7];
      loop variant pilat: 8 - i; */
  for (int i = 0; i < SIDE; i++)
    /*@ loop invariant pilat: 0 <= j <= 8;
        loop invariant pilat: \forall integer k; 0 <= k < j ==> grid[i][k] == (i == k ? 1 : 0);
        loop assigns pilat: j, grid[i][0 .. 7];
        loop variant pilat: 8 - j; */
    for (int j = 0; j < SIDE; j++)
      grid[i][j] = i == j;
}
