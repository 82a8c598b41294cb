// The step is positive only because of what was known before the loop.
/*@ requires x + y >= 1; */
void accelerate(int x, int y, int limit) {
  /*@ loop invariant pilat: \at(x, LoopEntry) <= x;
      loop invariant pilat: \at(y, LoopEntry) <= y;
      loop assigns pilat: x, y;
      loop variant pilat: limit - x; */
  while (x <= limit) {
    x = 2*x + y;
    y++;
  }
}

/*@ requires high > low; */
void widen(int low, int high, int budget) {
  /*@ loop invariant pilat: 2*low - high == \at(2*low - high, LoopEntry);
      loop invariant pilat: 3*low*low - 2*low*high + low - 2*budget
        == \at(3*low*low - 2*low*high + low - 2*budget, LoopEntry);
      loop invariant pilat: \at(low, LoopEntry) <= low;
      loop assigns pilat: low, high, budget;
      loop variant pilat: budget; */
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
  //@ loop invariant pilat: 0 <= at; loop assigns pilat: at; loop variant pilat: end - at;
  for (int at = 0; has_more(at, end); at++) {}
}
