/* A ghost line would run before the call, and hold the wrong value of total. */
int total;

/*@ assigns total; */
void reset(void);

void initialiser_call(void) {
  int i = 0;
  /*@ loop invariant pilat: total == 2*i + \at(total, LoopEntry);
      loop invariant pilat: 0 <= i <= 9;
      loop assigns pilat: i, total;
      loop variant pilat: 9 - i; */
  for (reset(); i < 9; i++)
    total += 2;
}
