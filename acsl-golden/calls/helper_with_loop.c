//@ assigns pilat: row[0 .. width - 1];
static void clear_row(int *row, int width) {
  /*@ loop invariant pilat: 0 <= x;
      loop invariant pilat: x <= width || x == 0;
      loop invariant pilat: \forall integer k; 0 <= k < x ==> row[k] == 0;
      loop assigns pilat: x, row[0 .. width - 1];
      loop variant pilat: width - x; */
  for (int x = 0; x < width; x++)
    row[x] = 0;
}

/*@ requires height >= 0 && \valid(pixels + (0 .. 16*height - 1));
    assigns pixels[0 .. 16*height - 1]; */
void clear(int *pixels, int height) {
  /*@ loop invariant pilat: 0 <= y <= height;
      loop assigns pilat: y, pixels[0 .. 16*height - 1];
      loop variant pilat: height - y; */
  for (int y = 0; y < height; y++)
    clear_row(pixels + 16*y, 16);
}
