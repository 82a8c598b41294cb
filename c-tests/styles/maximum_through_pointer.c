// Keeps the largest reading in an output parameter, and its place in a record.
struct peak { int value; int index; };
/*@ requires n > 0 && \valid_read(a + (0 .. n - 1)) && \valid(peak);
    requires \separated(peak, a + (0 .. n - 1));
    assigns peak->value, peak->index;
    ensures 0 <= peak->index < n && a[peak->index] == peak->value;
    ensures \forall integer k; 0 <= k < n ==> peak->value >= a[k]; */
void find_peak(const int *a, int n, struct peak *peak) {
  peak->value = a[n - 1];
  peak->index = n - 1;
  for (int i = n - 2; i >= 0; --i)
    if (a[i] >= peak->value) {
      peak->value = a[i];
      peak->index = i;
    }
}
