// The height first rises, and falls only once the speed is negative.
void throw_ball(int height, int speed) {
  /*@ loop invariant pilat: 2*height + speed*speed + speed
        == \at(2*height + speed*speed + speed, LoopEntry);
      loop invariant pilat: speed <= \at(speed, LoopEntry);
      loop assigns pilat: height, speed;
      loop variant pilat: 2147483648*\max(speed + 1, 0) + height; */
  while (height > 0) {
    height += speed;
    speed--;
  }
}

// The two counters run out one after the other.
void drain_both(int left, int right) {
  /*@ loop invariant pilat: left <= \at(left, LoopEntry);
      loop invariant pilat: right <= \at(right, LoopEntry);
      loop assigns pilat: left, right;
      loop variant pilat: \max(left, 0) + \max(right, 0); */
  while (left > 0 || right > 0) {
    if (left > 0) left--;
    else right--;
  }
}

// The limit is raised until the cursor can move.
void catch_up(int cursor, int limit, int end) {
  /*@ loop invariant pilat: \at(cursor, LoopEntry) <= cursor;
      loop invariant pilat: \at(limit, LoopEntry) <= limit;
      loop invariant pilat: cursor <= end || cursor == \at(cursor, LoopEntry);
      loop assigns pilat: cursor, limit;
      loop variant pilat: end - cursor + \max(end - limit, 0); */
  while (cursor < end) {
    if (cursor < limit) cursor++;
    else limit++;
  }
}
