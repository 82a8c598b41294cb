/* 2^24 paths through the body: time must follow the text, not the paths. */
#define MOVE(bit) if (flags & (1 << (bit))) { left -= (bit) + 1; right += (bit) + 1; } else { idle++; }
#define MOVE4(b) MOVE(b) MOVE(b + 1) MOVE(b + 2) MOVE(b + 3)

/*@ assigns \nothing; */
int next_flags(void);

int many_branches(int total) {
  int left = total, right = 0, idle = 0, flags;
  /*@ loop invariant pilat: left + right == total;
      loop invariant pilat: left <= total;
      loop invariant pilat: 0 <= idle;
      loop assigns pilat: left, right, idle, flags; */
  while ((flags = next_flags()) != 0) {
    MOVE4(0) MOVE4(4) MOVE4(8) MOVE4(12) MOVE4(16) MOVE4(20)
  }
  //@ assert left + right == total;
  return idle;
}
