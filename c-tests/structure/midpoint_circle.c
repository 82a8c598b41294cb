/* The decision variable of the midpoint circle. */
int midpoint_circle(int radius) {
  int x = 0, y = radius, decision = 1 - radius;
  while (x < y) {
    x++;
    if (decision < 0) {
      decision += 2*x + 1;
      continue;
    }
    y--;
    decision += 2*(x - y) + 1;
  }
  //@ assert decision == (x + 1)*(x + 1) + y*y - y - radius*radius;
  return x;
}
