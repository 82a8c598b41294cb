/* No variant exists for either loop. */
/*@ assigns \nothing; */
int may_not_end(int x, int step) {
  while (x > 0)
    x -= step;
  while (x != 0)
    x -= 2;
  return x;
}
