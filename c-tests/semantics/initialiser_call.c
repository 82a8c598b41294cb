/* A ghost line would run before the call, and hold the wrong value of total. */
int total;

/*@ assigns total; */
void reset(void);

void initialiser_call(void) {
  int i = 0;
  for (reset(); i < 9; i++)
    total += 2;
}
