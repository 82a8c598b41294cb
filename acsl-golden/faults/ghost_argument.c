// Right: loop assigns i, g (or none).
/*@ assigns \nothing; */ void h(int x) /*@ ghost (int y) */;
void f(int n){
  //@ ghost int g = 0;
  /*@ loop invariant pilat: g == i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: g, i;
      loop variant pilat: n - i; */
  for (int i=0;i<n;i++) h(i) /*@ ghost (g++) */;
}
