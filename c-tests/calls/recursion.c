// Recursive helpers whose lists stop growing, alone and in a pair.
int visits;
static int seen[16];

static int depth(int n) { visits++; return n > 0 ? 1 + depth(n - 1) : 0; }

static int is_odd(unsigned n);
static int is_even(unsigned n) { return n ? is_odd(n - 1) : 1; }
static int is_odd(unsigned n) { seen[n % 16] = 1; return n ? is_even(n - 1) : 0; }

/*@ assigns visits, seen[0 .. 15]; */
void probe(void) {
  for (int i = 0; i < 3; i++) {
    depth(i);
    is_even(i);
  }
}
