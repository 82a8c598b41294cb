// Right: every clause proved.
// print: loop assigns
const int N=10; const int *pn=&N; extern const int M; const int *pm=&M;
void f(int *a){
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> a[k] == 0;
      loop assigns pilat: i, a[0 .. i - 1]; */
  for (int i=0;i<N;i++) a[i]=0;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> a[k] == 0;
      loop assigns pilat: i, a[0 .. i - 1]; */
  for (int i=0;i<M;i++) a[i]=0;
}
