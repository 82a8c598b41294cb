/*@ assigns \nothing;
    ensures \result == goal; */
int approach(int at, int goal) {
  while (at != goal)
    at += at < goal ? 1 : -1;
  return at;
}
