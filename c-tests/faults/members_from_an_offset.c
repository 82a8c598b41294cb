// The cursor starts at an offset that the loop may overwrite. WP finds the index of a member only
// when it is counted from the start of the array.
struct instruction { char code; int operand; int target; };
struct program { struct instruction *instructions; int count; };

void resolve_backwards(struct program *p, int *labels) {
  struct instruction *at = &p->instructions[p->count - 1];
  while (at->code != 0) {
    if (at->target < 0) at->target = labels[-at->target];
    at--;
  }
}

void clear_down_to_start(struct program *p) {
  for (struct instruction *at = &p->instructions[p->count - 1]; at >= p->instructions; at--)
    at->target = 0;
}

void clear_rest(int *cells, int *used) {
  int *at = &cells[*used];
  while (*at) *at++ = 0;
}
