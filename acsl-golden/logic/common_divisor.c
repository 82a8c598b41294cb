/*@ axiomatic Gcd {
      logic integer gcd(integer a, integer b);
      axiom zero: \forall integer a; gcd(a, 0) == a;
      axiom step: \forall integer a, b; b > 0 ==> gcd(a, b) == gcd(b, a % b);
    } */

/*@ requires a >= 0 && b >= 0;
    assigns \nothing;
    ensures \result == gcd(a, b); */
int euclid(int a, int b) {
  /*@ loop invariant pilat: 0 <= a;
      loop invariant pilat: 0 <= b <= \at(b, Pre);
      loop invariant pilat: gcd(a, b) == gcd(\at(a, Pre), \at(b, Pre));
      loop assigns pilat: a, b;
      loop variant pilat: b; */
  while (b != 0) {
    int rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}
