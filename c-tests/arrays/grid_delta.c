// Stores the cell-wise difference of two matrices held in one global structure.
struct frames { short now[3][5]; short before[3][5]; int delta[3][5]; } video;

/*@ assigns video.delta[0 .. 2][0 .. 4];
    ensures \forall integer r, c; 0 <= r < 3 && 0 <= c < 5 ==>
      video.delta[r][c] == video.now[r][c] - video.before[r][c]; */
void grid_delta(void) {
  for (int y = 0; y < 3; y++) {
    for (int x = 0; x < 5; x++)
      video.delta[y][x] = video.now[y][x] - video.before[y][x];
  }
}
