// The postconditions that the goals need: a bound, a closed form, and one from before the loop.
//@ assigns pilat: \empty; ensures pilat: a <= \result;
static int larger(int a, int b) { return a > b ? a : b; }

/*@ assigns \nothing; ensures \result >= 0; */
int peak(const int *values, int n) {
  int most = 0;
  /*@ loop invariant pilat: 0 <= most;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: most, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    most = larger(most, values[i]);
  return most;
}

//@ assigns pilat: \empty; ensures pilat: 0 <= n ==> \result == 2*n;
static int twice(int n) {
  int sum = 0;
  /*@ loop invariant pilat: sum == 2*i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: sum, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    sum += 2;
  return sum;
}

/*@ requires n >= 0; ensures \result == n*(n - 1); */
int pairs(int n) {
  int sum = 0;
  /*@ loop invariant pilat: sum == i*i - i;
      loop invariant pilat: 0 <= sum;
      loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: sum, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    sum += twice(i);
  return sum;
}

//@ assigns pilat: \empty; ensures pilat: 0 <= \result <= 9;
static int clamp(int n) { return n < 0 ? 0 : n > 9 ? 9 : n; }

/*@ ensures 0 <= \result <= 27; */
int steps(int wanted) {
  int n = clamp(wanted), total = 0;
  /*@ loop invariant pilat: total == 3*i;
      loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: total, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    total += 3;
  return total;
}
