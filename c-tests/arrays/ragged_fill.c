// Fills a matrix stored as an array of row pointers with one value.
/*@ requires height >= 0 && width >= 0;
    requires \valid_read(lines + (0 .. height - 1));
    requires \forall integer r; 0 <= r < height ==> \valid(lines[r] + (0 .. width - 1));
    assigns lines[0 .. height - 1][0 .. width - 1];
    ensures \forall integer r, c; 0 <= r < height && 0 <= c < width ==> lines[r][c] == shade; */
void ragged_fill(int **lines, int height, int width, int shade) {
  for (int y = 0; y < height; y++) {
    for (int x = 0; x < width; x++)
      lines[y][x] = shade;
  }
}
