/* Ranges in `loop assigns` that must fit the function's own. */
#include <stddef.h>

/*@ requires \valid(a + (0 .. n - 1)); assigns a[0 .. n - 1]; */
void insertion_sort(int *a, size_t n) {
  for (size_t i = 1; i < n; i++) {
    int held = a[i];
    size_t j = i;
    while (j > 0 && a[j - 1] > held) {
      a[j] = a[j - 1];
      j--;
    }
    a[j] = held;
  }
}

/*@ requires n >= 0 && m >= 0; assigns out[0 .. n + m - 1]; ensures \result == n + m; */
int merge(const int *a, int n, const int *b, int m, int *out) {
  int i = 0, j = 0, count = 0;
  while (i < n && j < m)
    out[count++] = a[i] < b[j] ? a[i++] : b[j++];
  while (i < n)
    out[count++] = a[i++];
  while (j < m)
    out[count++] = b[j++];
  return count;
}

int table[4][8];

/*@ assigns table[0 .. 3][0 .. 7]; */
void fill_table(void) {
  for (int i = 0; i < 4; i++)
    for (int j = 0; j < 8; j++)
      table[i][j] = i + j;
}

/* The pointer runs past the first row. */
void clear_table(void) {
  int *cell = &table[0][0];
  for (int i = 0; i < 32; i++)
    cell[i] = 0;
}

/*@ requires 0 <= at < size; assigns ring[0 .. size - 1]; ensures 0 <= \result < size; */
int fill_ring(int *ring, int size, int at, int n) {
  for (int i = 0; i < n; i++) {
    ring[at] = i;
    at = (at + 1) % size;
  }
  return at;
}

/* The store on the inner loop's way out belongs to the outer loop alone. */
int count_rows_with_zero(int rows) {
  int count = 0;
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < 8; j++)
      if (table[i][j] == 0) {
        count++;
        break;
      }
  return count;
}
