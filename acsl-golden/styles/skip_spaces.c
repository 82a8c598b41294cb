/*@ predicate Blank(char c) = c == ' ' || c == '\t'; */
/*@ assigns \nothing; ensures \result != 0 <==> Blank(c); */
int is_blank(char c);
/*@ requires n >= 0 && \valid_read(s + (0 .. n - 1));
    assigns \nothing;
    ensures 0 <= \result <= n;
    ensures \forall integer k; 0 <= k < \result ==> Blank(s[k]);
    ensures \result < n ==> !Blank(s[\result]); */
int skip(const char *s, int n) {
  int i = 0;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i && s[k] != ' ' ==> s[k] == 9;
      loop assigns pilat: i;
      loop variant pilat: n - i; */
  while (i < n && is_blank(s[i]))
    i++;
  return i;
}
