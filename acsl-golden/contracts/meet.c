/*@ requires low <= high;
    ensures low + high <= 2*\result <= low + high + 1; */
int meet(int low, int high) {
  /*@ loop invariant pilat: low + high == \at(low + high, LoopEntry);
      loop invariant pilat: \at(low, LoopEntry) <= low <= high + 1;
      loop assigns pilat: low, high;
      loop variant pilat: high - low; */
  while (low < high) {
    low++;
    high--;
  }
  return low;
}
