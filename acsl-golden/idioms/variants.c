/* Variants that are not simply the loop's condition. */

/*@ requires a > 0 && b > 0; ensures \result > 0; */
int gcd_by_subtraction(int a, int b) {
  /*@ loop invariant pilat: 1 <= a <= \at(a, LoopEntry);
      loop invariant pilat: 1 <= b <= \at(b, LoopEntry);
      loop assigns pilat: a, b;
      loop variant pilat: a + b; */
  while (a != b) {
    if (a > b)
      a -= b;
    else
      b -= a;
  }
  return a;
}

/*@ requires a > 0 && b >= 0; ensures \result > 0; */
int gcd_by_remainder(int a, int b) {
  //@ ghost int k = b; // pilat
  /*@ loop invariant pilat: 1 <= a;
      loop invariant pilat: 0 <= b <= k;
      loop assigns pilat: a, b;
      loop variant pilat: b; */
  while (b != 0) {
    int rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

/*@ requires n >= 0; ensures \result*\result <= n; */
int root_by_counting(int n) {
  int root = 0;
  /*@ loop invariant pilat: 0 <= root;
      loop invariant pilat: root*root <= n;
      loop assigns pilat: root;
      loop variant pilat: n - root; */
  while ((root + 1)*(root + 1) <= n)
    root++;
  return root;
}

/*@ requires n >= 1; ensures n <= \result < 2*n; */
int next_power_of_two(int n) {
  int power = 1;
  /*@ loop invariant pilat: 1 <= power < 2*n;
      loop assigns pilat: power;
      loop variant pilat: n - power; */
  while (power < n)
    power *= 2;
  return power;
}

/* WP aborts on a function with this `goto`, so it gets no clause. */
int retry(int n) {
  int tries = 0;
again:
  for (int i = 0; i < n; i++)
    tries++;
  if (tries < 3 && n > 0)
    goto again;
  return tries;
}
