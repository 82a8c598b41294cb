// Right: name the ghost k1; the user's assertion is about the global k.
// never: ghost int k\b
// print: pilat: x \+ y\*q ==
int k;
#define LIM k
/*@ requires y>0 && k==3; assigns \nothing; */
int f(int x,int y){ int q=0;
  //@ ghost int k1 = x; // pilat
  /*@ loop invariant pilat: x + y*q == k1;
      loop invariant pilat: 0 <= q;
      loop assigns pilat: x, q;
      loop variant pilat: x - y; */
  while (x>y) { x-=y; q++; }
  //@ assert LIM == 3;
  return q; }
