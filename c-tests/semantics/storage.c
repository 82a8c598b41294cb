/* A recursive call may write a static, but not an automatic variable. */
void recursive(int depth) {
  static int shared;
  int own = 0;
  shared = 0;
  for (int i = 0; i < depth; i++) {
    shared++;
    own++;
    recursive(depth - 1);
  }
  //@ assert own >= depth;
}

/*@ requires n > 0; */
void variable_length(int n) {
  int a[n];
  for (int i = 0; i < n; i++)
    a[i] = i;
}
