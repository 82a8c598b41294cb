// Closes the gap that a removed element leaves in a vector.
struct vector { unsigned length; int item[32]; };
/*@ requires \valid(v) && at < v->length <= 32;
    assigns v->length, v->item[at .. 31];
    ensures v->length == \old(v->length) - 1;
    ensures \forall integer k; at <= k < v->length ==> v->item[k] == \old(v->item[k + 1]); */
void remove_at(struct vector *v, unsigned at) {
  for (unsigned k = at + 1; k < v->length; k++)
    v->item[k - 1] = v->item[k];
  v->length--;
}
