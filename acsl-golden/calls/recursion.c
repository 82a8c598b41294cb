// Recursive helpers whose lists stop growing, alone and in a pair.
int visits;
static int seen[16];

//@ assigns pilat: visits;
static int depth(int n) { visits++; return n > 0 ? 1 + depth(n - 1) : 0; }

static int is_odd(unsigned n);
//@ assigns pilat: seen[0 .. 15];
static int is_even(unsigned n) { return n ? is_odd(n - 1) : 1; }
//@ assigns pilat: seen[0 .. 15];
static int is_odd(unsigned n) { seen[n % 16] = 1; return n ? is_even(n - 1) : 0; }

/*@ assigns visits, seen[0 .. 15]; */
void probe(void) {
  /*@ loop invariant pilat: 0 <= i <= 3;
      loop assigns pilat: visits, i, seen[0 .. 15];
      loop variant pilat: 3 - i; */
  for (int i = 0; i < 3; i++) {
    depth(i);
    is_even(i);
  }
}
