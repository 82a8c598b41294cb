/* MESI cache protocol: the number of caches is kept. */
/*@ assigns \nothing; */
int event(void);

void mesi(int caches) {
  int modified = 0, exclusive = 0, shared = 0, invalid = caches;
  /*@ loop invariant pilat: modified + exclusive + shared + invalid == caches;
      loop invariant pilat: 0 <= modified;
      loop invariant pilat: 0 <= exclusive <= 1;
      loop invariant pilat: 0 <= shared;
      loop assigns pilat: modified, exclusive, shared, invalid; */
  while (event()) {
    if (invalid > 0 && event()) {
      shared += exclusive + modified + 1;
      invalid--;
      exclusive = modified = 0;
    } else if (exclusive > 0 && event()) {
      exclusive--;
      modified++;
    } else {
      invalid += modified + exclusive + shared - 1;
      shared = modified = 0;
      exclusive = 1;
    }
  }
  //@ assert modified + exclusive + shared + invalid == caches;
}
