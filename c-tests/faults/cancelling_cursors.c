// The pointer and the index move in opposite directions, so the cell p[i] may stand still.
/*@ requires n >= 0;
    ensures \forall integer k; 0 <= k < n ==> p[k] == 300; */
void fill_down(int *p, int n) {
  int i = n;
  while (i > 0) {
    i--;
    p[i] = 300;
    if (i == 1)
      p++;
  }
}
