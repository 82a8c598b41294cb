/* A ghost line would run before the call, and hold the wrong value of total. */
int total;

/*@ assigns total;
    ensures 0 <= total <= 1; */
void reset(void);

void initialiser_call(void) {
  int i = 0;
  for (reset(); i < 9; i++)
    total += 2;
  //@ assert 18 <= total <= 19;
}
