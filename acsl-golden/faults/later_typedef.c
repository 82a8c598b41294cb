// Right: annotate; the typedef comes after the function and hides nothing.
// print: len == 2\*i
int f(int n){ int len=0;
  /*@ loop invariant pilat: len == 2*i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: len, i;
      loop variant pilat: n - i; */
  for (int i=0;i<n;i++) len+=2;
  return len; }
typedef int len;
