// Right: keep the linear equality and the bounds; drop the cubic and quartic ones.
void rot(int n,int a,int b,int c,int d){ int t;
  /*@ loop invariant pilat: a + b + c + d == \at(a + b + c + d, LoopEntry);
      loop invariant pilat: a*c + b*d == \at(a*c + b*d, LoopEntry);
      loop invariant pilat: a*b + a*d + b*c + c*d == \at(a*b + a*d + b*c + c*d, LoopEntry);
      loop invariant pilat: n <= \at(n, LoopEntry);
      loop invariant pilat: 0 <= n || n == \at(n, LoopEntry);
      loop assigns pilat: n, a, b, c, d, t;
      loop variant pilat: n; */
  while(n-->0){t=a;a=b;b=c;c=d;d=t;}
}
