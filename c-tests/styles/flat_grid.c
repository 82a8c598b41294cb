// Fills a matrix that is stored row after row in one array.
/*@ requires 0 <= rows <= 100 && \valid(m + (0 .. 16*rows - 1));
    assigns m[0 .. 16*rows - 1];
    ensures \forall integer k; 0 <= k < 16*rows ==> m[k] == ink; */
void flood(short *m, int rows, short ink) {
  for (int r = 0; r < rows; r++)
    for (int c = 0; c < 16; c++)
      m[r*16 + c] = ink;
}
