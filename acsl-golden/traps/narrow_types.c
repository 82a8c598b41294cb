/* Only `wide` follows i: the others are narrowed at each store. */
struct flags { int small : 4; };

long narrow_types(int n) {
  signed char c = 0;
  short s = 0;
  _Bool seen = 0;
  struct flags f = {0};
  long wide = 0;
  int i = 0;
  /*@ loop invariant pilat: wide == 3*i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: c, s, seen, wide, i, f.small;
      loop variant pilat: n - i; */
  for (; i < n; i++) {
    c++, s += 2, seen += 1, f.small++;
    wide += 3;
  }
  //@ assert wide == 3L*i;
  return wide + c + s + seen + f.small;
}
