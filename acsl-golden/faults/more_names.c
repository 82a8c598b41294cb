// Variables whose names mean something else in an annotation.
typedef int count;
typedef struct item { int weight, real, count; } item;

int parameter_hides_type(int count, item *item) {
  int s = 0;
  item->count = item->real = 0;
  /*@ loop invariant pilat: s == 2*i;
      loop invariant pilat: item->real == 2*i;
      loop invariant pilat: item->count == i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= count || i == 0;
      loop assigns pilat: s, i, item->count, item->real;
      loop variant pilat: count - i; */
  for (int i = 0; i < count; i++) {
    s += (count) - count + 2;
    item->count++;
    item->real += 2;
  }
  if (count) {}
  return s ? s : count;
}

int local_hides_type(int n) {
  int count = 0;
  /*@ loop invariant pilat: count == 3*i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: count, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) count += 3;
  return count;
}

int loop_variable_hides_type(int n) {
  int s = 0;
  //@ loop invariant pilat: 0 <= s;
  for (int count = 0; count < n; count++)
    /*@ loop invariant pilat: s == j + \at(s, LoopEntry);
        loop invariant pilat: 0 <= j;
        loop invariant pilat: j <= count || j == 0;
        loop assigns pilat: s, j;
        loop variant pilat: count - j; */
    for (int j = 0; j < count; j++) s++;
  return s;
}

int local_hides_logic_type(int n) {
  int set = 0;
  /*@ loop invariant pilat: set == i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: set, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) set++;
  return set;
}

int total;
//@ type total = integer;
void logic_type_hides_global(int n) {
  total = 0;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) total++;
}

void has_type_k(void) { typedef int k; k unused; }
int ghost_avoids_type(int x) {
  int q = 0;
  //@ ghost int k1 = x; // pilat
  /*@ loop invariant pilat: x + 2*q == k1;
      loop invariant pilat: x <= k1;
      loop invariant pilat: -1 <= x || x == k1;
      loop assigns pilat: x, q;
      loop variant pilat: x; */
  while (x > 0) { x -= 2; q++; }
  return q;
}

void declared_in_block(int n) {
  extern int elsewhere;
  elsewhere = 0;
  /*@ loop invariant pilat: elsewhere == i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: elsewhere, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) elsewhere++;
}

#define same same
int macro_is_its_own_name(int n) {
  int same = 0;
  /*@ loop invariant pilat: same == i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: same, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) same++;
  return same;
}

#define ghost 0
int no_ghost_line(int x) {
  int q = ghost;
  /*@ loop invariant pilat: x + 2*q == \at(x, LoopEntry);
      loop invariant pilat: x <= \at(x, LoopEntry);
      loop invariant pilat: -1 <= x || x == \at(x, LoopEntry);
      loop assigns pilat: x, q;
      loop variant pilat: x; */
  while (x > 0) { x -= 2; q++; }
  return q;
}
#undef ghost

#define variant 1
int keyword_is_a_macro(int n) {
  int s = 0;
  for (int i = 0; i < n; i++) s += variant;
  return s;
}
#undef variant

int spliced_annotation(int n) { int s = 0; \
  /*@ loop invariant 0 <= s; loop invariant pilat: s == i; loop invariant pilat: i <= n || i == 0; loop assigns pilat: s, i; loop variant pilat: n - i; */ for (int i = 0; i < n; i++) s++;
  return s;
}
