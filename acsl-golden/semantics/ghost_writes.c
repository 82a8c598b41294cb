/* Ghost code counts for `loop assigns` wherever it stands. */
//@ ghost int calls;

void before_the_value(void) {
  int s = 0;
  //@ ghost int k = calls; // pilat
  /*@ loop invariant pilat: s == 2*i;
      loop invariant pilat: calls == i + k;
      loop invariant pilat: 0 <= i <= 9;
      loop assigns pilat: s, i, calls;
      loop variant pilat: 9 - i; */
  for (int i = 0; i < 9; i++)
    s += ({
      int step = 2;
      //@ ghost calls++;
      step;
    });
  //@ assert s == 18;
}

//@ ensures calls == \old(calls);
void before_the_brace(void) {
  //@ ghost int rounds = 0;
  /*@ loop invariant pilat: rounds == i;
      loop invariant pilat: 0 <= i <= 9;
      loop assigns pilat: rounds, i;
      loop variant pilat: 9 - i; */
  for (int i = 0; i < 9; i++) {
    //@ ghost rounds++;
  }
}
