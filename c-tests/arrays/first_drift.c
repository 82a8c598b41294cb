// Finds where two float traces first differ, with an early return, two behaviors and one invariant by the user.
/*@ requires samples >= 0 && \valid_read(want + (0 .. samples - 1)) && \valid_read(got + (0 .. samples - 1));
    assigns \nothing;
    behavior faithful:
      assumes \forall integer k; 0 <= k < samples ==> !\ne_float(want[k], got[k]);
      ensures \result == -1;
    behavior drifted:
      assumes \exists integer k; 0 <= k < samples && \ne_float(want[k], got[k]);
      ensures 0 <= \result < samples && \ne_float(want[\result], got[\result]);
    complete behaviors;
    disjoint behaviors; */
int first_drift(float *want, float *got, int samples) {
  int t = 0;
  /*@ loop invariant user: \forall integer k; 0 <= k < t ==> !\ne_float(want[k], got[k]); */
  while (t != samples) {
    if (want[t] != got[t])
      return t;
    t++;
  }
  return -1;
}
