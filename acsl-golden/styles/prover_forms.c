// WP's provers fail on the obvious form of each of these invariants.
/*@ requires 0 <= x < n && 0 <= y < n;
    assigns \nothing;
    ensures \forall integer k; 0 <= k < \result ==> a[x + k] == a[y + k]; */
int common_prefix(const int *a, int n, int x, int y) {
  int length = 0;
  /*@ loop invariant pilat: 0 <= length <= n - x;
      loop invariant pilat: length <= n - y;
      loop invariant pilat: \forall integer k; x <= k < length + x ==> a[k] == a[y - x + k];
      loop assigns pilat: length;
      loop variant pilat: n - length - x; */
  while (x + length < n && y + length < n && a[x + length] == a[y + length])
    length++;
  return length;
}

/*@ requires n > 0;
    assigns \nothing;
    ensures \forall integer k; 0 <= k < n ==> \abs(a[\result] - x) <= \abs(a[k] - x); */
int closest(const int *a, int n, int x) {
  int best = 0;
  /*@ loop invariant pilat: 0 <= best < i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i
        ==> (x <= a[best] ? a[best] - x : x - a[best]) <= (x <= a[k] ? a[k] - x : x - a[k]);
      loop assigns pilat: best, i;
      loop variant pilat: n - i; */
  for (int i = 1; i < n; i++) {
    int own = a[i] > x ? a[i] - x : x - a[i];
    int least = a[best] > x ? a[best] - x : x - a[best];
    if (own < least)
      best = i;
  }
  return best;
}

/*@ requires 0 < n <= 1000 && 0 <= low <= high <= 1000;
    requires \forall integer k; 0 <= k < n ==> low <= a[k] <= high;
    assigns \nothing;
    ensures low*n <= \result <= high*n; */
int total(const int *a, int n, int low, int high) {
  int sum = 0;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: low*i <= sum <= high*i;
      loop assigns pilat: sum, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    sum += a[i];
  return sum;
}
