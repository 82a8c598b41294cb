// The goal compares whole structures.
struct entry { int id; char *name; };

/*@ requires n >= 0 && \separated(to + (0 .. n - 1), from + (0 .. n - 1));
    assigns to[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> to[k] == from[k]; */
void copy_entries(struct entry *to, const struct entry *from, int n) {
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i
        ==> to[k].id == from[k].id && to[k].name == from[k].name;
      loop assigns pilat: i, to[0 .. n - 1].id, to[0 .. n - 1].name;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    to[i].id = from[i].id;
    to[i].name = from[i].name;
  }
}
