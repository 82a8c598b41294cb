struct mixed { int low; unsigned tag; };
struct plain { int low, high; };

// WP drops the zeros of `rows` from a goal that reads no `unsigned`.
char sum_of_mixed(int n) {
  struct mixed rows[10] = {{0}}, *row = rows;
  char sum = 0;
  /*@ check loop invariant sum >= 0;
      loop invariant pilat: row == &rows[0] + i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: row <= &rows[0] + 9;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: row, sum, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    sum += 2;
    if (row == rows + 9)
      break;
    sum += row->low;
    row++;
  }
  return sum;
}

/*@ requires 0 <= n <= 10;
    ensures \result == 2*n; */
int sum_of_plain(int n) {
  struct plain rows[10] = {{0}}, *row = rows;
  int sum = 0;
  /*@ loop invariant pilat: row == &rows[0] + i;
      loop invariant pilat: sum == 2*i;
      loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: row, sum, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    sum += 2 + row->low;
    row++;
  }
  return sum;
}

// Only CVC4 proves the bound on `row`, and it aborts if the goal says that `weights[0]` is still 0.
int weighted(unsigned char n) {
  struct plain rows[10] = {{0}}, *row = rows;
  float weights[8] = {0, 0, 0, 0, 0, 0, 0, 0};
  unsigned char place = 0;
  int sum = 0;
  /*@ loop invariant pilat: row == &rows[0] + i;
      loop invariant pilat: place == i;
      loop invariant pilat: i <= n;
      loop invariant pilat: row <= &rows[0] + 9;
      loop assigns pilat: row, place, sum, i, weights[0 .. 7];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    place++;
    if (row == rows + 9)
      break;
    sum += row->low;
    row++;
    weights[place] = 0.5f * place;
  }
  return sum;
}
