/*@ assigns \nothing; */
int any(void);

// One loop walks a grid, so the column starts again in each row.
/*@ requires columns > 0; */
void scan(int rows, int columns) {
  int row = 0, column = 0;
  /*@ loop invariant pilat: 0 <= row;
      loop invariant pilat: 0 <= column < columns;
      loop invariant pilat: row <= rows || row == 0;
      loop assigns pilat: row, column;
      loop variant pilat: 2147483648*(rows - row) + columns - column; */
  while (row < rows) {
    if (++column == columns) {
      column = 0;
      row++;
    }
  }
}

// Each level may be refilled with any amount when the one above it falls.
void three_levels(int a, int b, int c) {
  //@ ghost int k = a; // pilat
  /*@ loop invariant pilat: a <= k;
      loop invariant pilat: 0 <= a || a == k;
      loop assigns pilat: a, b, c;
      loop variant pilat: 4611686018427387904*a + 2147483648*b + c; */
  while (a > 0 && b > 0 && c > 0) {
    if (any()) c--;
    else if (any()) { b--; c = any(); }
    else { a--; b = any(); c = any(); }
  }
}

void unsigned_levels(unsigned long blocks, unsigned long bytes, unsigned long size) {
  //@ ghost unsigned long k = blocks; // pilat
  /*@ loop invariant pilat: blocks <= k;
      loop assigns pilat: blocks, bytes;
      loop variant pilat: 18446744073709551616*blocks + bytes; */
  while (blocks) {
    if (bytes) bytes--;
    else { blocks--; bytes = size; }
  }
}
