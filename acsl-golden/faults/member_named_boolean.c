// Right: no clause names the member, since `boolean` is a keyword of ACSL.
struct { int boolean; } value;
void f(int n) {
  int s = 0;
  value.boolean = 0;
  /*@ loop invariant pilat: s == i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    value.boolean += 2;
    s++;
  }
}
