// Right: tab has 10 elements (composite type), so i reaches 10; no 'i <= 3'.
// print: s == 2\*i
extern int tab[10];
int tab[] = {1,2,3};
int f(void){ int s=0;
  /*@ loop invariant pilat: s == 2*i;
      loop invariant pilat: i <= 10;
      loop assigns pilat: s, i;
      loop variant pilat: 10 - i; */
  for (unsigned i=0;i<sizeof tab/sizeof tab[0];i++) s+=2;
  return s; }
