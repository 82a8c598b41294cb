static void clear_row(int *row, int width) {
  for (int x = 0; x < width; x++)
    row[x] = 0;
}

/*@ requires height >= 0 && \valid(pixels + (0 .. 16*height - 1));
    assigns pixels[0 .. 16*height - 1]; */
void clear(int *pixels, int height) {
  for (int y = 0; y < height; y++)
    clear_row(pixels + 16*y, 16);
}
