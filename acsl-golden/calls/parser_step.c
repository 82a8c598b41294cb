// The loop ends only because a step that succeeds uses some input. Its clauses join the user's.
/*@ requires size > 0 && \valid_read(text + (0 .. size - 1));
    assigns pilat: *used;
    ensures pilat: \result == 0 ==> 1 <= *used <= size;
    behavior short_text:
      assumes size == 1;
      ensures \result != 0; */
static int field(const unsigned char *text, unsigned size, unsigned *used) {
  int status = -1;
  if (size < 2) goto out;
  unsigned length = text[0];
  if (length > size - 1) goto out;
  *used = length + 1;
  status = 0;
out:
  return status;
}

/*@ requires \valid_read(text + (0 .. size - 1));
    assigns \nothing; */
int all_fields(const unsigned char *text, unsigned size) {
  unsigned used;
  //@ ghost unsigned k = size; // pilat
  /*@ loop invariant pilat: text == \at(text, LoopEntry) + (k - size);
      loop invariant pilat: size <= k;
      loop assigns pilat: text, size, used;
      loop variant pilat: size; */
  while (size > 0) {
    if (field(text, size, &used)) return -1;
    text += used;
    size -= used;
  }
  return 0;
}
