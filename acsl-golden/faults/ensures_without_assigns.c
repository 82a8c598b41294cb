// Right: 'g == i' and 'loop assigns i' contradict each other; list g or write no assigns.
// never: loop assigns pilat: i;
int g;
/*@ ensures g == \old(g)+1; */
void tick(void);
void f(int n){ g=0;
  /*@ loop invariant pilat: g == i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop variant pilat: n - i; */
  for (int i=0;i<n;i++) tick();
}
