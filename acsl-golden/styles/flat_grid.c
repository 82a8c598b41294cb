// Fills a matrix that is stored row after row in one array.
/*@ requires 0 <= rows <= 100 && \valid(m + (0 .. 16*rows - 1));
    assigns m[0 .. 16*rows - 1];
    ensures \forall integer k; 0 <= k < 16*rows ==> m[k] == ink; */
void flood(short *m, int rows, short ink) {
  /*@ loop invariant pilat: 0 <= r <= rows;
      loop invariant pilat: \forall integer k; 0 <= k < 16*r ==> m[k] == ink;
      loop assigns pilat: r, m[0 .. 16*rows - 1];
      loop variant pilat: rows - r; */
  for (int r = 0; r < rows; r++)
    /*@ loop invariant pilat: 0 <= c <= 16;
        loop invariant pilat: \forall integer k; 0 <= k < c + 16*r ==> m[k] == ink;
        loop assigns pilat: c, m[16*r .. 16*r + 15];
        loop variant pilat: 16 - c; */
    for (int c = 0; c < 16; c++)
      m[r*16 + c] = ink;
}
