/* The decision variable of the midpoint circle. */
int midpoint_circle(int radius) {
  int x = 0, y = radius, decision = 1 - radius;
  /*@ loop invariant pilat: decision == x*x + 2*x + y*y - y - radius*radius + 1;
      loop invariant pilat: y <= radius <= x + y;
      loop invariant pilat: x <= y + 1 || x == 0;
      loop assigns pilat: x, y, decision;
      loop variant pilat: y - x; */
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
