/*@ requires n >= 0 && \valid(wall + (0 .. n - 1));
    assigns wall[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> wall[k] == colour; */
void paint(int *wall, int n, int colour) {
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> wall[k] == colour;
      loop assigns pilat: i, wall[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    wall[i] = colour;
}
