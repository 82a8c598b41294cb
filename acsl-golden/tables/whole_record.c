// A callee assigns a whole structure, and a range whose end is a table's length.
struct state { int seen; unsigned char flags[4]; };
struct rule { int id; const char *text; };
static const struct rule rules[] = {{1, "a"}, {2, "b"}, {3, "c"}};
#define RULES (sizeof(rules) / sizeof(rules[0]))

/*@ assigns *s, hits[0 .. RULES - 1], *used;
    ensures \result == 0 ==> 1 <= *used <= size; */
int next_rule(struct state *s, int *hits, unsigned size, unsigned *used);

/*@ assigns *s, hits[0 .. RULES - 1]; */
int all_rules(struct state *s, int *hits, unsigned size) {
  unsigned used;
  //@ ghost unsigned k = size; // pilat
  /*@ loop invariant pilat: size <= k;
      loop assigns pilat: size, used, *s, hits[0 .. 2];
      loop variant pilat: size; */
  while (size > 0) {
    if (next_rule(s, hits, size, &used)) return -1;
    size -= used;
  }
  return 0;
}
