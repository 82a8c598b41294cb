// An inner loop works out a value, and the outer one stores it.
int matrix[4][5], vector[5];
long product[4];

/*@ logic integer dot(integer r, integer n) =
      n <= 0 ? 0 : dot(r, n - 1) + matrix[r][n - 1]*vector[n - 1];
    logic integer sum(int *row, integer n) = n <= 0 ? 0 : sum(row, n - 1) + row[n - 1]; */

/*@ assigns product[0 .. 3];
    ensures \forall integer r; 0 <= r < 4 ==> product[r] == dot(r, 5); */
void multiply(void) {
  for (int i = 0; i < 4; i++) {
    long s = 0;
    for (int j = 0; j < 5; j++)
      s += matrix[i][j] * vector[j];
    product[i] = s;
  }
}

/*@ assigns totals[0 .. 3];
    ensures \forall integer r; 0 <= r < 4 ==> totals[r] == sum(&m[r][0], 5); */
void row_sums(int m[4][5], long *totals) {
  for (int i = 0; i < 4; i++) {
    long s = 0;
    for (int j = 0; j < 5; j++)
      s += m[i][j];
    totals[i] = s;
  }
}

/*@ requires \separated(peaks + (0 .. 3), m + (0 .. 3));
    assigns peaks[0 .. 3];
    ensures \forall integer r, c; 0 <= r < 4 && 0 <= c < 5 ==> m[r][c] <= peaks[r]; */
void row_peaks(int m[4][5], int *peaks) {
  for (int i = 0; i < 4; i++) {
    int peak = m[i][0];
    for (int j = 1; j < 5; j++)
      if (m[i][j] > peak)
        peak = m[i][j];
    peaks[i] = peak;
  }
}
