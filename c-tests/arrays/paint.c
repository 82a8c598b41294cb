/*@ requires n >= 0 && \valid(wall + (0 .. n - 1));
    assigns wall[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> wall[k] == colour; */
void paint(int *wall, int n, int colour) {
  for (int i = 0; i < n; i++)
    wall[i] = colour;
}
