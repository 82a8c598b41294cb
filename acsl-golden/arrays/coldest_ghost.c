// Returns the least reading, advancing the parameter itself, with a ghost index as witness.
/*@ requires samples >= 1 && \valid_read(probe + (0 .. samples - 1));
    assigns \nothing;
    ensures \forall integer k; 0 <= k < samples ==> \result <= probe[k];
    ensures \exists integer k; 0 <= k < samples && \result == probe[k]; */
int coldest(const int *probe, int samples) {
  int low = *probe++;
  //@ ghost int where = 0;
  /*@ loop invariant pilat: probe == \at(probe, LoopEntry) + (seen - 1);
      loop invariant pilat: low <= \at(low, LoopEntry);
      loop invariant pilat: 0 <= where < seen <= samples;
      loop invariant pilat: \forall integer k; 0 <= k < seen ==> low <= \at(probe, Pre)[k];
      loop invariant pilat: \exists integer k; 0 <= k < seen && \at(probe, Pre)[k] == low;
      loop assigns pilat: probe, low, where, seen;
      loop variant pilat: samples - seen; */
  for (int seen = 1; seen < samples; seen++, probe++) {
    if (*probe < low) {
      low = *probe;
      //@ ghost where = seen;
    }
  }
  return low;
}
