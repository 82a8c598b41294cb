// Right: &s in an annotation puts s in WP's memory; omit s == i.
int g; /*@ assigns pilat: g; ensures pilat: g == \old(g) + 1; */ void h(void){ g++; }
void f(int n){ int s=0;
  //@ assert \valid(&s);
  //@ ghost int k = g; // pilat
  /*@ loop invariant pilat: s == i;
      loop invariant pilat: g == i + k;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: s, i, g;
      loop variant pilat: n - i; */
  for (int i=0;i<n;i++) { h(); s++; }
}
