/* Clauses that are written only because a goal needs them. */
#include <stddef.h>

/*@ requires n >= 0; ensures 0 <= \result <= 255*n; */
int sum_of_bytes(const unsigned char *a, int n) {
  int sum = 0;
  /*@ loop invariant pilat: 0 <= sum <= 255*i;
      loop invariant pilat: i <= n;
      loop assigns pilat: sum, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    sum += a[i];
  return sum;
}

/*@ requires n >= 0; ensures \result == (n + 1)/2; */
int count_even(int n) {
  int count = 0;
  /*@ loop invariant pilat: count <= i <= n;
      loop invariant pilat: count == (i + 1) / 2;
      loop assigns pilat: count, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    if (i % 2 == 0)
      count++;
  return count;
}

/*@ requires (a > 0 && b > 0) || x < 0;
    ensures (a > 0 && b > 0) || \result < 0; */
int nested_cases(int a, int b, int x, int n) {
  //@ ghost int k = x; // pilat
  /*@ loop invariant pilat: k <= x + i;
      loop invariant pilat: x <= 5*i + k;
      loop invariant pilat: i <= n || i == 0;
      loop invariant pilat: a <= 0 || b <= 0 ==> x <= -1;
      loop assigns pilat: x, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    x += a > 0 && b > 0 ? 5 : -1;
  return x;
}

// pilat: skip
void unlisted(void) {}

/* With no `loop assigns`, WP must be told that `n` stays. */
/*@ requires n >= 0; ensures \result == 2*n; */
int around_unknown_code(int n) {
  int sum = 0;
  /*@ loop invariant pilat: n == \at(n, LoopEntry);
      loop invariant pilat: sum == 2*i;
      loop invariant pilat: 0 <= i <= n;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    unlisted();
    sum += 2;
  }
  return sum;
}

/* Each loop's equality shows that the other's counter does not wrap. */
/*@ requires rows <= 1000 && columns <= 1000; ensures \result == rows*columns; */
size_t unsigned_grid(size_t rows, size_t columns) {
  size_t cells = 0;
  /*@ loop invariant pilat: cells == columns*i;
      loop invariant pilat: i <= rows;
      loop assigns pilat: cells, i;
      loop variant pilat: rows - i; */
  for (size_t i = 0; i < rows; i++)
    /*@ loop invariant pilat: cells == j + columns*i;
        loop invariant pilat: j <= columns;
        loop assigns pilat: cells, j;
        loop variant pilat: columns - j; */
    for (size_t j = 0; j < columns; j++)
      cells++;
  return cells;
}

/* Two iterations restore `x`, but its value after one cannot be named. */
/*@ requires x == 2; ensures \result <= n || n < 0; */
int alternate_with_unknown(const int *a, int x, int n) {
  int count = 0;
  /*@ loop invariant pilat: 0 <= count <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: x, count, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    x = a[i] - x;
    count += i % 2;
  }
  return count;
}
