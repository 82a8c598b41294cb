/*@ ensures \result == 0; */
int flight(void) {
  int height = 0;
  /*@ loop invariant pilat: 0 <= t <= 90;
      loop invariant pilat: t <= 30 ==> height == 2*t;
      loop invariant pilat: 30 <= t <= 60 ==> height == t + 30;
      loop invariant pilat: 60 <= t ==> height + 3*t == 270;
      loop assigns pilat: height, t;
      loop variant pilat: 90 - t; */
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
  /*@ loop invariant pilat: 0 <= t <= end;
      loop invariant pilat: t <= ramp ==> speed == t;
      loop invariant pilat: ramp <= t <= cruise ==> speed == ramp;
      loop invariant pilat: cruise <= t ==> speed + t == ramp + cruise;
      loop assigns pilat: speed, t;
      loop variant pilat: end - t; */
  for (int t = 0; t < end; t++) {
    if (t < ramp) speed++;
    else if (t >= cruise) speed--;
  }
  return speed;
}
