/* Walks the tree of primitive Pythagorean triples. */
/*@ assigns \nothing; */
int choice(void);

long pythagorean(long limit) {
  long a = 3, b = 4, c = 5;
  /*@ loop invariant pilat: c*c == a*a + b*b;
      loop invariant pilat: 3 <= a <= c;
      loop invariant pilat: 4 <= b <= c;
      loop assigns pilat: a, b, c;
      loop variant pilat: 2*limit - b - c; */
  while (c < limit) {
    if (choice())
      a = -a;
    else if (choice())
      b = -b;
    long step = 2*(a + b + c);
    a = step - a;
    b = step - b;
    c = step + c;
  }
  //@ assert a*a + b*b == c*c;
  return c;
}
