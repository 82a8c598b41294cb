/* The formal narrows the argument, so the result is not 300. */
/*@ assigns \nothing; ensures \result == c; */
int widen(c)
char c;
{
  return c;
}

void old_style(void) {
  int s = widen(300);
  //@ ghost int k = s; // pilat
  /*@ loop invariant pilat: s == i + k;
      loop invariant pilat: 0 <= i <= 9;
      loop assigns pilat: s, i;
      loop variant pilat: 9 - i; */
  for (int i = 0; i < 9; i++)
    s++;
}
