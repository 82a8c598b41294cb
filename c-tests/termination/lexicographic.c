/*@ assigns \nothing; */
int any(void);

// One loop walks a grid, so the column starts again in each row.
/*@ requires columns > 0; */
void scan(int rows, int columns) {
  int row = 0, column = 0;
  while (row < rows) {
    if (++column == columns) {
      column = 0;
      row++;
    }
  }
}

// Each level may be refilled with any amount when the one above it falls.
void three_levels(int a, int b, int c) {
  while (a > 0 && b > 0 && c > 0) {
    if (any()) c--;
    else if (any()) { b--; c = any(); }
    else { a--; b = any(); c = any(); }
  }
}

void unsigned_levels(unsigned long blocks, unsigned long bytes, unsigned long size) {
  while (blocks) {
    if (bytes) bytes--;
    else { blocks--; bytes = size; }
  }
}
