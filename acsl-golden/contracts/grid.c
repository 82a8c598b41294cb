/* The outer equality needs the inner loop's exact exit value. */
/*@ requires rows >= 0 && columns >= 0;
    ensures \result == rows*columns; */
int grid(int rows, int columns) {
  int cells = 0;
  /*@ loop invariant pilat: cells == columns*i;
      loop invariant pilat: 0 <= i <= rows;
      loop assigns pilat: cells, i;
      loop variant pilat: rows - i; */
  for (int i = 0; i < rows; i++)
    /*@ loop invariant pilat: cells == j + columns*i;
        loop invariant pilat: 0 <= j <= columns;
        loop assigns pilat: cells, j;
        loop variant pilat: columns - j; */
    for (int j = 0; j < columns; j++)
      cells++;
  return cells;
}
