// Frama-C rejects a contract that stands before a pragma, so `tick` gets none. `tock` has a place.
#define QUIET _Pragma("GCC diagnostic push")
int count;

QUIET void tick(void) { count++; }

QUIET
//@ assigns pilat: count; ensures pilat: count == \old(count) + 1;
void tock(void) { count++; }

void run(int n) {
  //@ ghost int k = count; // pilat
  //@ loop invariant pilat: k <= count; loop assigns pilat: count; loop variant pilat: n - count;
  while (count < n) tock();
  while (count < 2 * n) tick();
}
