// Fills a matrix stored as an array of row pointers with one value.
/*@ requires height >= 0 && width >= 0;
    requires \valid_read(lines + (0 .. height - 1));
    requires \forall integer r; 0 <= r < height ==> \valid(lines[r] + (0 .. width - 1));
    assigns lines[0 .. height - 1][0 .. width - 1];
    ensures \forall integer r, c; 0 <= r < height && 0 <= c < width ==> lines[r][c] == shade; */
void ragged_fill(int **lines, int height, int width, int shade) {
  /*@ loop invariant pilat: 0 <= y <= height;
      loop invariant pilat: \forall integer k, j; 0 <= k < y && 0 <= j < width
        ==> lines[k][j] == shade;
      loop assigns pilat: y, lines[0 .. height - 1][0 .. width - 1];
      loop variant pilat: height - y; */
  for (int y = 0; y < height; y++) {
    /*@ loop invariant pilat: 0 <= x <= width;
        loop invariant pilat: \forall integer k, j; 0 <= k < y && 0 <= j < width
          ==> lines[k][j] == shade;
        loop invariant pilat: \forall integer k; 0 <= k < x ==> lines[y][k] == shade;
        loop assigns pilat: x, lines[y][0 .. width - 1];
        loop variant pilat: width - x; */
    for (int x = 0; x < width; x++)
      lines[y][x] = shade;
  }
}
