/* Ranges in `loop assigns` that must fit the function's own. */
#include <stddef.h>

/*@ requires \valid(a + (0 .. n - 1)); assigns a[0 .. n - 1]; */
void insertion_sort(int *a, size_t n) {
  /*@ loop invariant pilat: 1 <= i;
      loop invariant pilat: i <= n || i == 1;
      loop assigns pilat: i, a[0 .. n - 1];
      loop variant pilat: n - i; */
  for (size_t i = 1; i < n; i++) {
    int held = a[i];
    size_t j = i;
    /*@ loop invariant pilat: j <= i;
        loop invariant pilat: \forall integer k; j < k <= i
          ==> a[k] == \at(a[k - 1], LoopEntry);
        loop invariant pilat: \forall integer k; j <= k < i ==> held < a[k];
        loop invariant pilat: \forall integer k; 1 <= k <= j ==> a[k] == \at(a[k], LoopEntry);
        loop assigns pilat: j, a[1 .. i];
        loop variant pilat: j; */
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
  /*@ loop invariant pilat: count == i + j;
      loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: 0 <= j <= m;
      loop assigns pilat: i, j, count, out[0 .. n + m - 2];
      loop variant pilat: n - i - j + m; */
  while (i < n && j < m)
    out[count++] = a[i] < b[j] ? a[i++] : b[j++];
  //@ ghost int k = i; // pilat
  /*@ loop invariant pilat: count == i + j;
      loop invariant pilat: k <= i <= n;
      loop assigns pilat: i, count, out[j + k .. n + j - 1];
      loop variant pilat: n - i; */
  while (i < n)
    out[count++] = a[i++];
  //@ ghost int k1 = count; // pilat
  /*@ loop invariant pilat: count == j + i;
      loop invariant pilat: k1 - i <= j <= m;
      loop assigns pilat: j, count, out[k1 .. m + i - 1];
      loop variant pilat: m - j; */
  while (j < m)
    out[count++] = b[j++];
  return count;
}

int table[4][8];

/*@ assigns table[0 .. 3][0 .. 7]; */
void fill_table(void) {
  /*@ loop invariant pilat: 0 <= i <= 4;
      loop assigns pilat: i, table[0 .. 3][0 .. 7];
      loop variant pilat: 4 - i; */
  for (int i = 0; i < 4; i++)
    /*@ loop invariant pilat: 0 <= j <= 8;
        loop invariant pilat: \forall integer k; 0 <= k < j ==> table[i][k] == i + k;
        loop assigns pilat: j, table[i][0 .. 7];
        loop variant pilat: 8 - j; */
    for (int j = 0; j < 8; j++)
      table[i][j] = i + j;
}

/* The pointer runs past the first row. */
void clear_table(void) {
  int *cell = &table[0][0];
  /*@ loop invariant pilat: 0 <= i <= 32;
      loop assigns pilat: i, table[0][0 .. 31];
      loop variant pilat: 32 - i; */
  for (int i = 0; i < 32; i++)
    cell[i] = 0;
}

/*@ requires 0 <= at < size; assigns ring[0 .. size - 1]; ensures 0 <= \result < size; */
int fill_ring(int *ring, int size, int at, int n) {
  /*@ loop invariant pilat: 0 <= at < size;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: at, i, ring[0 .. size - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    ring[at] = i;
    at = (at + 1) % size;
  }
  return at;
}

/* The store on the inner loop's way out belongs to the outer loop alone. */
int count_rows_with_zero(int rows) {
  int count = 0;
  /*@ loop invariant pilat: 0 <= count <= i;
      loop invariant pilat: i <= rows || i == 0;
      loop assigns pilat: count, i;
      loop variant pilat: rows - i; */
  for (int i = 0; i < rows; i++)
    /*@ loop invariant pilat: 0 <= j <= 8;
        loop invariant pilat: \forall integer k; 0 <= k < j ==> table[i][k] != 0;
        loop assigns pilat: j;
        loop variant pilat: 8 - j; */
    for (int j = 0; j < 8; j++)
      if (table[i][j] == 0) {
        count++;
        break;
      }
  return count;
}
