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
