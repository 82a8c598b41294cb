// Right: without <stdio.h> no clause names stdout.
#define EOF (-1)
int putchar(int);
void f(int n){
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: i;
      loop variant pilat: n - i; */
  for (int i=0;i<n;i++) putchar('x');
}
