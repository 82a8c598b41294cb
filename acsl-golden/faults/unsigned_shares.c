// Right: a form that WP proves. With unsigned shares it needs each one bounded by the total.
// print: seen == 
void sort_parcels(unsigned count) {
  unsigned a = 0, b = 0, c = 0, d = 0, seen = 0;
  /*@ loop invariant pilat: seen == a + b + c + d;
      loop invariant pilat: a <= seen <= count;
      loop invariant pilat: b <= seen;
      loop invariant pilat: c <= seen;
      loop invariant pilat: d <= seen;
      loop assigns pilat: a, b, c, d, seen;
      loop variant pilat: count - seen; */
  while (seen < count) {
    if (!(seen % 7)) a = a + 1;
    else if (!(seen % 5)) b = b + 1;
    else if (!(seen % 4)) c = c + 1;
    else d = d + 1;
    seen = seen + 1;
  }
  //@ assert a + b + c + d == seen;
}
