// A `calls` clause says which functions a pointer may call.
int doubled;

//@ assigns pilat: \empty; ensures pilat: \result == i + 1;
static int by_one(int i) { return i + 1; }
//@ assigns pilat: doubled; ensures pilat: \result == i + 2;
static int by_two(int i) { doubled = 1; return i + 2; }

/*@ requires n >= 0 && (advance == by_one || advance == by_two);
    assigns doubled;
    ensures n <= \result <= n + 1; */
int walk(int (*advance)(int), int n) {
  int i = 0;
  /*@ loop invariant pilat: 0 <= i <= n + 1;
      loop assigns pilat: doubled, i;
      loop variant pilat: n - i; */
  while (i < n) {
    //@ calls by_one, by_two;
    i = advance(i);
  }
  return i;
}
