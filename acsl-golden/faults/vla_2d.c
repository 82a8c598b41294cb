// Right: no loop assigns on a 2-D VLA parameter, and nothing WP cannot prove.
void f(int n,int m,int a[n][m]){
  for (int i=0;i<n;i++)
    /*@ loop invariant pilat: 0 <= j;
        loop invariant pilat: j <= m || j == 0;
        loop variant pilat: m - j; */
    for (int j=0;j<m;j++) a[i][j]=0;
}
