// Right: loop assigns i, b[0 .. 3] (Frama-C's default contract uses the declared length).
// print: loop assigns
void fill(int a[4]);
void f(int n){ int b[4];
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: i, b[0 .. 3];
      loop variant pilat: n - i; */
  for (int i=0;i<n;i++) fill(b);
}
