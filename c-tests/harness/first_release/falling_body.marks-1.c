// options: --assume real-floats
/* Exact in real arithmetic only. */
double falling_body(int ticks) {
  double height = 0, speed = 0;
  // pilat: these clauses need -wp-model real
  /*@ loop invariant pilat: t == 2*speed;
      loop invariant pilat: 4*height + t*t + t == 0;
      loop invariant pilat: 0 <= t;
      loop invariant pilat: t <= ticks || t == 0;
      loop assigns pilat: height, speed, t;
      loop variant pilat: ticks - t; */
  for (int t = 0; t < ticks; t++) {
    speed += 0.5;
    height -= speed;
  }
  //@ assert 2*height + 2*speed*speed + speed == 0;
  return height;
}
