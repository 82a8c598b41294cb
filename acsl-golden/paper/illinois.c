/* Illinois cache protocol: the number of caches is kept. */
/*@ assigns \nothing; */
int event(void);

void illinois(int caches) {
  int invalid = caches, dirty = 0, exclusive = 0, shared = 0;
  /*@ loop invariant pilat: invalid + dirty + exclusive + shared == caches;
      loop assigns pilat: invalid, dirty, exclusive, shared; */
  while (event()) {
    switch (event()) {
    case 0: invalid--; exclusive++; break;
    case 1: invalid--; dirty--; shared += 2; break;
    case 2: invalid--; shared += exclusive + 1; exclusive = 0; break;
    case 3: exclusive--; dirty++; break;
    case 4: invalid += shared - 1; shared = 0; dirty++; break;
    case 5: invalid += dirty + exclusive + shared - 1; exclusive = shared = 0; dirty = 1; break;
    case 6: dirty--; invalid++; break;
    case 7: shared--; invalid++; break;
    default: exclusive--; invalid++;
    }
  }
  //@ assert invalid + dirty + exclusive + shared == caches;
}
