/* Ghost code counts for `loop assigns` wherever it stands. */
//@ ghost int calls;

void before_the_value(void) {
  int s = 0;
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
  for (int i = 0; i < 9; i++) {
    //@ ghost rounds++;
  }
}
