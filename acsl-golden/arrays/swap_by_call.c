/*@ requires \valid(p) && \valid(q);
    assigns *p, *q;
    ensures *p == \old(*q) && *q == \old(*p); */
void exchange(int *p, int *q);

/*@ requires n >= 0 && \valid(a + (0 .. n - 1)) && \valid(b + (0 .. n - 1));
    requires \separated(a + (0 .. n - 1), b + (0 .. n - 1));
    assigns a[0 .. n - 1], b[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> a[k] == \old(b[k]) && b[k] == \old(a[k]); */
void exchange_all(int *a, int *b, int n) {
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i
        ==> a[k] == \at(b[k], Pre) && b[k] == \at(a[k], Pre);
      loop invariant pilat: \forall integer k; i <= k < n ==> a[k] == \at(a[k], Pre);
      loop invariant pilat: \forall integer k; i <= k < n ==> b[k] == \at(b[k], Pre);
      loop assigns pilat: i, a[0 .. n - 1], b[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    exchange(&a[i], b + i);
}
