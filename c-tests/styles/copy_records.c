// The goal compares whole structures.
struct entry { int id; char *name; };

/*@ requires n >= 0 && \separated(to + (0 .. n - 1), from + (0 .. n - 1));
    assigns to[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> to[k] == from[k]; */
void copy_entries(struct entry *to, const struct entry *from, int n) {
  for (int i = 0; i < n; i++) {
    to[i].id = from[i].id;
    to[i].name = from[i].name;
  }
}
