// Right: no clause names glibc's __fds_bits.
#include <sys/select.h>
void f(fd_set *s,int n){
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: i, *s;
      loop variant pilat: n - i; */
  for (int i=0;i<n;i++) FD_SET(i,s);
}
