/* The state lives in the fields of a local struct. */
struct motion { int position, speed; };

int struct_state(int accel, int ticks) {
  struct motion m = {0, 0};
  int t = 0;
  /*@ loop invariant pilat: m.speed == accel*t;
      loop invariant pilat: 2*m.position == accel*t*t + accel*t;
      loop invariant pilat: 0 <= t;
      loop invariant pilat: t <= ticks || t == 0;
      loop assigns pilat: t, m.speed, m.position;
      loop variant pilat: ticks - t; */
  while (t < ticks) {
    m.speed += accel;
    m.position += m.speed;
    t++;
  }
  //@ assert 2*m.position == accel*t*(t + 1);
  return m.position;
}
