/* MOESI cache protocol on globals: the number of caches is kept. */
int modified, owned, exclusive, shared, invalid;

/*@ assigns \nothing; */
int event(void);

/*@ ensures modified + owned + exclusive + shared + invalid
         == \old(modified + owned + exclusive + shared + invalid); */
void moesi(void) {
  /*@ loop invariant pilat: invalid + exclusive + shared + modified + owned
        == \at(invalid + exclusive + shared + modified + owned, LoopEntry);
      loop assigns pilat: invalid, shared, exclusive, owned, modified; */
  while (event()) {
    if (invalid > 0 && event()) {
      shared += exclusive + 1;
      owned += modified;
      invalid--;
      exclusive = modified = 0;
    } else if (exclusive > 0 && event()) {
      exclusive--;
      modified++;
    } else {
      invalid += modified + owned + exclusive + shared - 1;
      modified = owned = shared = 0;
      exclusive = 1;
    }
  }
}
