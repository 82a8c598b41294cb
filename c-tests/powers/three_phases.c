/*@ ensures \result == 0; */
int flight(void) {
  int height = 0;
  for (int t = 0; t < 90; t++) {
    if (t < 30) height += 2;
    else if (t < 60) height++;
    else height -= 3;
  }
  return height;
}

/*@ requires 0 <= ramp <= cruise && cruise + ramp == end;
    ensures \result == 0; */
int profile(int ramp, int cruise, int end) {
  int speed = 0;
  for (int t = 0; t < end; t++) {
    if (t < ramp) speed++;
    else if (t >= cruise) speed--;
  }
  return speed;
}
