// The step is positive only because of what was known before the loop.
/*@ requires x + y >= 1; */
void accelerate(int x, int y, int limit) {
  while (x <= limit) {
    x = 2*x + y;
    y++;
  }
}

/*@ requires high > low; */
void widen(int low, int high, int budget) {
  while (budget > 0) {
    budget -= high - low;
    high += 2;
    low++;
  }
}

/*@ assigns \nothing;
    ensures \result != 0 ==> at < end; */
int has_more(int at, int end);

// Only the callee's contract says where the loop stops.
void ask_each_time(int end) {
  for (int at = 0; has_more(at, end); at++) {}
}
