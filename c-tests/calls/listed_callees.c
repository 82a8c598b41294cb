// A `calls` clause says which functions a pointer may call.
int doubled;

static int by_one(int i) { return i + 1; }
static int by_two(int i) { doubled = 1; return i + 2; }

/*@ requires n >= 0 && (advance == by_one || advance == by_two);
    assigns doubled;
    ensures n <= \result <= n + 1; */
int walk(int (*advance)(int), int n) {
  int i = 0;
  while (i < n) {
    //@ calls by_one, by_two;
    i = advance(i);
  }
  return i;
}
