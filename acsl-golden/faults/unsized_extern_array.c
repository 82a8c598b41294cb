// Right: WP does not abort; write no loop assigns for an array of unknown size.
extern int t[];
void f(int n){
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop variant pilat: n - i; */
  for (int i=0;i<n;i++) t[i]=0;
}
