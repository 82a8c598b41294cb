/*@ requires low <= high;
    ensures low + high <= 2*\result <= low + high + 1; */
int meet(int low, int high) {
  while (low < high) {
    low++;
    high--;
  }
  return low;
}
