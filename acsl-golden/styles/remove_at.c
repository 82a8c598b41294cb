// Closes the gap that a removed element leaves in a vector.
struct vector { unsigned length; int item[32]; };
/*@ requires \valid(v) && at < v->length <= 32;
    assigns v->length, v->item[at .. 31];
    ensures v->length == \old(v->length) - 1;
    ensures \forall integer k; at <= k < v->length ==> v->item[k] == \old(v->item[k + 1]); */
void remove_at(struct vector *v, unsigned at) {
  /*@ loop invariant pilat: at < k <= v->length;
      loop invariant pilat: \forall integer j; at <= j < k - 1
        ==> v->item[j] == \at(v->item[j + 1], Pre);
      loop invariant pilat: \forall integer j; k - 1 <= j < v->length - 1
        ==> v->item[j] == \at(v->item[j], Pre);
      loop assigns pilat: k, v->item[at .. \at(v->length, Pre) - 2];
      loop variant pilat: v->length - k; */
  for (unsigned k = at + 1; k < v->length; k++)
    v->item[k - 1] = v->item[k];
  v->length--;
}
