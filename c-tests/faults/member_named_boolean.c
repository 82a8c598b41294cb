// Right: no clause names the member, since `boolean` is a keyword of ACSL.
struct { int boolean; } value;
void f(int n) {
  int s = 0;
  value.boolean = 0;
  for (int i = 0; i < n; i++) {
    value.boolean += 2;
    s++;
  }
}
