// Right: the size of a system header's struct is unknown, as glibc and Frama-C disagree.
#include <time.h>
int f(void){ int s=0;
  /*@ loop invariant pilat: s + i == \at(i, LoopEntry);
      loop invariant pilat: i <= \at(i, LoopEntry);
      loop invariant pilat: 0 <= i || i == \at(i, LoopEntry);
      loop assigns pilat: s, i;
      loop variant pilat: i; */
  for (int i=sizeof(struct tm);i>0;i--) s++;
  return s; }
