#define SIDE 8
int grid[SIDE][SIDE];
/*@ assigns grid[0 .. SIDE - 1][0 .. SIDE - 1];
    ensures \forall integer r, c; 0 <= r < SIDE && 0 <= c < SIDE ==> grid[r][c] == (r == c ? 1 : 0); */
void identity(void) {
  for (int i = 0; i < SIDE; i++)
    for (int j = 0; j < SIDE; j++)
      grid[i][j] = i == j;
}
