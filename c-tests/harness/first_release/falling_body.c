// options: --assume real-floats
/* Exact in real arithmetic only. */
double falling_body(int ticks) {
  double height = 0, speed = 0;
  for (int t = 0; t < ticks; t++) {
    speed += 0.5;
    height -= speed;
  }
  //@ assert 2*height + 2*speed*speed + speed == 0;
  return height;
}
