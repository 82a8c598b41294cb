/* Searches: bounds that follow copies, midpoints and flags. */
#include <stddef.h>

/*@ requires n > 0; assigns \nothing; ensures 0 <= \result < n; */
int index_of_maximum(const int *a, int n) {
  int best = 0;
  /*@ loop invariant pilat: 0 <= best < i <= n;
      loop assigns pilat: best, i;
      loop variant pilat: n - i; */
  for (int i = 1; i < n; i++)
    if (a[i] > a[best])
      best = i;
  return best;
}

/*@ assigns \nothing; ensures \result <= n; */
size_t lower_bound(const int *a, size_t n, int wanted) {
  size_t low = 0, high = n;
  /*@ loop invariant pilat: low <= high <= n;
      loop assigns pilat: low, high;
      loop variant pilat: high - low; */
  while (low < high) {
    size_t middle = low + (high - low)/2;
    if (a[middle] < wanted)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/*@ requires n >= 0; ensures 0 <= \result <= n; */
int first_zero(const int *a, int n) {
  int i = 0, found = 0;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: 0 <= found <= 1;
      loop assigns pilat: i, found;
      loop variant pilat: n - i - found; */
  while (i < n && !found) {
    if (a[i] == 0)
      found = 1;
    else
      i++;
  }
  return i;
}

/*@ requires n >= 0; ensures \result*\result <= n < (\result + 1)*(\result + 1); */
int root_by_bisection(int n) {
  int low = 0, high = n + 1;
  /*@ loop invariant pilat: 0 <= low < high <= n + 1;
      loop invariant pilat: low*low <= n < high*high;
      loop assigns pilat: low, high;
      loop variant pilat: high - low; */
  while (high - low > 1) {
    int middle = (low + high)/2;
    if (middle*middle <= n)
      low = middle;
    else
      high = middle;
  }
  return low;
}
