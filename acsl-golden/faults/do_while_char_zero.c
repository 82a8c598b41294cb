// Right: Frama-C keeps while ('\0') as a loop; treat it as one.
void h(int n){ int s=0;
  /*@ loop invariant pilat: s == i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: s, i;
      loop variant pilat: n - i; */
  for (int i=0;i<n;i++) /*@ loop assigns pilat: \empty; */ do { s++; } while ('\0');
}
