// The cursor starts at an offset that the loop may overwrite. WP finds the index of a member only
// when it is counted from the start of the array.
struct instruction { char code; int operand; int target; };
struct program { struct instruction *instructions; int count; };

void resolve_backwards(struct program *p, int *labels) {
  struct instruction *at = &p->instructions[p->count - 1];
  /*@ loop invariant pilat: at == \at(at, LoopEntry) + (at - \at(at, LoopEntry));
      loop invariant pilat: at <= \at(at, LoopEntry);
      loop invariant pilat: \forall integer k; at - p->instructions < k
        <= \at(at, LoopEntry) - p->instructions && 0 <= \at(p->instructions[k].target, Pre)
        ==> p->instructions[k].target == \at(p->instructions[k].target, Pre);
      loop invariant pilat: \forall integer k; at - p->instructions < k
        <= \at(at, LoopEntry) - p->instructions ==> p->instructions[k].code != 0;
      loop assigns pilat: at, p->instructions[at - p->instructions + 1 .. \at(at, LoopEntry)
        - p->instructions].target; */
  while (at->code != 0) {
    if (at->target < 0) at->target = labels[-at->target];
    at--;
  }
}

void clear_down_to_start(struct program *p) {
  /*@ loop invariant pilat: at == \at(at, LoopEntry) + (at - \at(at, LoopEntry));
      loop invariant pilat: at <= \at(at, LoopEntry);
      loop invariant pilat: p->instructions - 1 <= at || at == \at(at, LoopEntry);
      loop invariant pilat: \forall integer k; at - p->instructions < k
        <= \at(at, LoopEntry) - p->instructions ==> p->instructions[k].target == 0;
      loop assigns pilat: at, p->instructions[0 .. \at(at, LoopEntry)
        - p->instructions].target;
      loop variant pilat: at - p->instructions; */
  for (struct instruction *at = &p->instructions[p->count - 1]; at >= p->instructions; at--)
    at->target = 0;
}

void clear_rest(int *cells, int *used) {
  int *at = &cells[*used];
  /*@ loop invariant pilat: \base_addr(at) == \base_addr(\at(at, LoopEntry));
      loop invariant pilat: *at == cells[at - cells];
      loop invariant pilat: \at(at, LoopEntry) <= at;
      loop invariant pilat: \forall integer k; \at(at, LoopEntry) - cells <= k < at - cells
        ==> cells[k] == 0;
      loop invariant pilat: \forall integer k; \at(at, LoopEntry) - cells <= k < at - cells
        ==> \at(cells[k], Pre) != 0;
      loop assigns pilat: at, cells[\at(at, LoopEntry) - cells .. at - cells - 1]; */
  while (*at) *at++ = 0;
}
