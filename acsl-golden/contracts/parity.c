/*@ assigns \nothing; */
int event(void);

/*@ ensures \result % 2 == 1; */
int parity(void) {
  int x = 1;
  //@ loop invariant pilat: x % 2 == 1; loop assigns pilat: x;
  while (event())
    x += event() ? 4 : 6;
  return x;
}
