/* The state lives in the fields of a local struct. */
struct motion { int position, speed; };

int struct_state(int accel, int ticks) {
  struct motion m = {0, 0};
  int t = 0;
  while (t < ticks) {
    m.speed += accel;
    m.position += m.speed;
    t++;
  }
  //@ assert 2*m.position == accel*t*(t + 1);
  return m.position;
}
