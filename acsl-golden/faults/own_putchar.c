// Right: the file gives putchar a body, so it may write column; no 'column == i'.
// never: column == i;
#include <stdio.h>
int column;
int putchar(int c){ column++; return c; }
void f(int n){ column=0;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop variant pilat: n - i; */
  for (int i=0;i<n;i++){ putchar('x'); column++; }
}
