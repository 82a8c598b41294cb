/* The outer equality needs the inner loop's exact exit value. */
/*@ requires rows >= 0 && columns >= 0;
    ensures \result == rows*columns; */
int grid(int rows, int columns) {
  int cells = 0;
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < columns; j++)
      cells++;
  return cells;
}
