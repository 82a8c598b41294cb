// Right: the file's body and contract apply: calls == 2*i.
#include <string.h>
unsigned long calls;
/*@ assigns calls; ensures calls == \old(calls)+1; */
size_t strlen(const char*s){ calls++; return 0; }
void f(int n,char*s){ calls=0;
  /*@ loop invariant pilat: calls == 2*i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: calls, i;
      loop variant pilat: n - i; */
  for (int i=0;i<n;i++) { strlen(s); calls++; }
}
