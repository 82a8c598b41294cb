/* The formal narrows the argument, so the result is not 300. */
/*@ assigns \nothing; ensures \result == c; */
int widen(c)
char c;
{
  return c;
}

void old_style(void) {
  int s = widen(300);
  for (int i = 0; i < 9; i++)
    s++;
}
