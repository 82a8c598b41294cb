// Lengths from initialisers, constants, statics, and arrays whose length is not a constant.
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
struct point { int x, y; };
struct flags { unsigned on : 1; char name[4]; };

const int designated[] = {[5] = 1, 2, [1] = 3};
const struct point without_braces[] = {1, 2, 3, 4, 5};
const struct point members[] = {[2].x = 1, [0] = {1, 2}};
const struct flags bit_fields[] = {{1, "a"}, 0, "b", {1}};
const char text[] = "a\tb\x41\101" "c";
const char braced_text[] = {"abc"};
const char *const words[] = {"one"};
const int rows[][2] = {{1, 2}, 3, 4, 5};

int lengths(void) {
  int a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0, l = 0;
  /*@ loop invariant pilat: a == 7*i;
      loop invariant pilat: b == 3*i;
      loop invariant pilat: c == 3*i;
      loop invariant pilat: d == 3*i;
      loop invariant pilat: e == 7*i;
      loop invariant pilat: f == 4*i;
      loop invariant pilat: g == i;
      loop invariant pilat: h == 3*i;
      loop invariant pilat: l == 5*i;
      loop invariant pilat: 0 <= i <= 9;
      loop assigns pilat: a, b, c, d, e, f, g, h, l, i;
      loop variant pilat: 9 - i; */
  for (int i = 0; i < 9; i++) {
    a += (int)COUNT(designated);
    b += (int)COUNT(without_braces);
    c += (int)COUNT(members);
    d += (int)COUNT(bit_fields);
    e += (int)sizeof text;
    f += (int)sizeof braced_text;
    g += (int)COUNT(words);
    h += (int)COUNT(rows);
    l += (int)sizeof "four";
  }
  return a + b + c + d + e + f + g + h + l;
}

static const int stride = 3;
const unsigned char wrapped = 260;
int shared;
void touch(void) { shared++; }

int constants(int *a) {
  static const int rounds = 5;
  int s = 0;
  /*@ loop invariant pilat: s == 7*i;
      loop invariant pilat: 0 <= i <= rounds;
      loop assigns pilat: s, i, a[0 .. rounds - 1];
      loop variant pilat: rounds - i; */
  for (int i = 0; i < rounds; i++) { s += stride + wrapped; a[i] = 0; }
  //@ assert s == 35;
  return s;
}

int constant_after_unknown_code(void) {
  int s = 0;
  touch();
  /*@ loop invariant pilat: s == i*stride;
      loop invariant pilat: 0 <= i <= 4;
      loop assigns pilat: s, i;
      loop variant pilat: 4 - i; */
  for (int i = 0; i < 4; i++) s += stride;
  return s;
}

static int filled, aliased;
int *const alias = &aliased;

void statics(int *a, int n) {
  filled = aliased = 0;
  /*@ loop invariant pilat: filled == i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: filled, aliased, i, a[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) { a[i] = 0; filled++; aliased++; }
}

void outside(void);
void static_and_callee(int n) {
  filled = 0;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: filled, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) { outside(); filled++; }
}

//@ requires 0 < n < 100;
void variable_length(int n) {
  int a[n];
  a[0] = 0;
  /*@ loop invariant pilat: 1 <= i <= n;
      loop invariant pilat: \forall integer k; 1 <= k < i ==> a[k] == k;
      loop assigns pilat: i, a[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 1; i < n; i++) { outside(); a[i] = i; a[0]++; }
}

//@ requires 0 < n < 100;
void variable_length_and_unknown_code(int n) {
  int a[n];
  a[0] = 0;
  touch();
  /*@ loop invariant pilat: a[0] == i + \at(a[0], LoopEntry) - 1;
      loop invariant pilat: 1 <= i <= n;
      loop assigns pilat: i, a[0];
      loop variant pilat: n - i; */
  for (int i = 1; i < n; i++) a[0]++;
}

//@ requires 0 < n < 100;
void variable_length_inside(int n) {
  //@ loop invariant pilat: 0 <= i <= n; loop variant pilat: n - i;
  for (int i = 0; i < n; i++) { int a[n]; a[0] = i; }
}

void variable_rows(int n, int (*row)[n], int fixed[n][3]) {
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) (*row)[i] = 0;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> fixed[k][0] == 0;
      loop assigns pilat: i, fixed[0 .. n - 1][0];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) fixed[i][0] = 0;
}

extern int completed_later[], never_completed[];
void arrays_without_length(int n) {
  int *p = never_completed;
  /*@ loop invariant pilat: 0 <= i <= 4;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> completed_later[k] == 0;
      loop assigns pilat: i, completed_later[0 .. 3];
      loop variant pilat: 4 - i; */
  for (int i = 0; i < 4; i++) completed_later[i] = 0;
  /*@ loop invariant pilat: p == \at(p, LoopEntry) + i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: p, i, \at(p, LoopEntry)[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) *p++ = 0;
}
int completed_later[4];

int old_style(n, unused, step) int n; register step; char *unused; {
  int s = 0;
  /*@ loop invariant pilat: s == step*i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: s, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) s += step;
  return s;
}

int unusual_parameters(int n, int a[static 2], int compare(int, int), struct local *unused) {
  int s = 0;
  /*@ loop invariant pilat: s == 2*i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: s, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) s += 2;
  return s;
}
