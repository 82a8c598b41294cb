// Frama-C rejects a contract that stands before a pragma, so `tick` gets none. `tock` has a place.
#define QUIET _Pragma("GCC diagnostic push")
int count;

QUIET void tick(void) { count++; }

QUIET
void tock(void) { count++; }

void run(int n) {
  while (count < n) tock();
  while (count < 2 * n) tick();
}
