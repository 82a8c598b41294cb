// Right: also print s == 2*i, since WP does not assume a 'check loop invariant'.
// print: pilat: s == 2\*i
int f(int n){ int s=0,t=0;
  /*@ check loop invariant user: s==2*i; check loop invariant user: 0<=i; */
  for (int i=0;i<n;i++) { t+=s; s+=2; }
  return t; }
