// Finds the index of the first smallest cell with a do loop.
/*@ requires size > 1 && \valid_read(v + (0 .. size - 1));
    assigns \nothing;
    ensures 0 <= \result < size;
    ensures \forall int q; 0 <= q && q < size ==> v[\result] <= v[q];
    ensures \forall int q; 0 <= q && q < \result ==> v[\result] < v[q]; */
int first_minimum(const int *v, int size) {
  int best = 0, at = 1;
  /*@ loop invariant pilat: 0 <= best < at < size;
      loop invariant pilat: \forall integer k; 0 <= k < at ==> v[best] <= v[k];
      loop invariant pilat: \forall integer k; 0 <= k < best ==> v[best] < v[k];
      loop assigns pilat: best, at;
      loop variant pilat: size - at; */
  do {
    if (v[at] < v[best])
      best = at;
    at += 1;
  } while (at != size);
  return best;
}
