/*@ inductive is_gcd(integer a, integer b, integer d) {
      case zero: \forall integer n; is_gcd(n, 0, n);
      case step: \forall integer a, b, d; is_gcd(b, a % b, d) ==> is_gcd(a, b, d);
    } */
/*@ requires a >= 0 && b >= 0;
    assigns \nothing;
    ensures is_gcd(a, b, \result); */
int gcd(int a, int b) {
  /*@ loop invariant pilat: 0 <= a;
      loop invariant pilat: 0 <= b <= \at(b, Pre);
      loop invariant pilat: \forall integer k; is_gcd(a, b, k)
        ==> is_gcd(\at(a, Pre), \at(b, Pre), k);
      loop assigns pilat: a, b;
      loop variant pilat: b; */
  while (b != 0) {
    int r = a % b;
    a = b;
    b = r;
  }
  return a;
}
