// Right: WP does not know that a hand-declared abort never returns; write 'i <= n || i == 0'.
// print: s == 2\*i
extern void abort(void);
int f(int n){ int s=0; if(n<0) abort();
  /*@ loop invariant pilat: s == 2*i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: s, i;
      loop variant pilat: n - i; */
  for (int i=0;i<n;i++) s+=2;
  return s; }
