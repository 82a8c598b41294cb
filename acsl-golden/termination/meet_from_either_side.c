/*@ assigns \nothing;
    ensures \result == goal; */
int approach(int at, int goal) {
  //@ loop assigns pilat: at; loop variant pilat: \abs(goal - at);
  while (at != goal)
    at += at < goal ? 1 : -1;
  return at;
}
