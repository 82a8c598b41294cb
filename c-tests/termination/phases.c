// The height first rises, and falls only once the speed is negative.
void throw_ball(int height, int speed) {
  while (height > 0) {
    height += speed;
    speed--;
  }
}

// The two counters run out one after the other.
void drain_both(int left, int right) {
  while (left > 0 || right > 0) {
    if (left > 0) left--;
    else right--;
  }
}

// The limit is raised until the cursor can move.
void catch_up(int cursor, int limit, int end) {
  while (cursor < end) {
    if (cursor < limit) cursor++;
    else limit++;
  }
}
