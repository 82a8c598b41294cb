/*@ assigns \nothing; */
int event(void);

void alternate(int wide) {
  int x = 0;
  /*@ loop invariant pilat: 0 <= x;
      loop invariant pilat: wide == 0 || x % 2 == 0;
      loop assigns pilat: x; */
  while (event())
    x += wide ? 4 : 1;
  //@ assert wide != 0 ==> x % 2 == 0;
}
