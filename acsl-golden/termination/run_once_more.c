/*@ assigns \nothing; */
int ready(void);

/*@ assigns \nothing; */
void poll(int tries) {
  int done = 0;
  //@ ghost int k = tries; // pilat
  /*@ loop invariant pilat: tries <= k;
      loop invariant pilat: 0 <= done <= 1;
      loop assigns pilat: tries, done;
      loop variant pilat: \max(tries, 0) - done; */
  while (!done) {
    if (tries <= 0 || ready()) done = 1;
    else tries--;
  }
}
