/*@ assigns \nothing; */
int event(void);

void alternate(int wide) {
  int x = 0;
  while (event())
    x += wide ? 4 : 1;
  //@ assert wide != 0 ==> x % 2 == 0;
}
