// Right: every clause proved, e.g. by casting both sides to one type.
// print: loop assigns
int sum(int *a,int n){ int s=0; const int *end=a+n;
  /*@ loop invariant pilat: \base_addr(p) == \base_addr(a);
      loop invariant pilat: a <= p;
      loop assigns pilat: s, p; */
  for (int *p=a;p<end;p++) s+=*p;
  return s; }
