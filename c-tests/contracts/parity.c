/*@ assigns \nothing; */
int event(void);

/*@ ensures \result % 2 == 1; */
int parity(void) {
  int x = 1;
  while (event())
    x += event() ? 4 : 6;
  return x;
}
