// A narrow counter runs to a length that a const global holds.
static const int steps[] = {1, 2, 5, 10};
const unsigned short step_count = sizeof steps / sizeof steps[0];

/*@ assigns \nothing;
    ensures -1 <= \result < 4; */
int step_index(int value) {
  /*@ loop invariant pilat: k <= step_count;
      loop assigns pilat: k;
      loop variant pilat: step_count - k; */
  for (unsigned char k = 0; k < step_count; k++)
    if (steps[k] == value) return k;
  return -1;
}
