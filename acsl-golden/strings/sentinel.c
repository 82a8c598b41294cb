/*@ requires 0 <= last && \valid_read(s + (0 .. last)) && s[last] == ';';
    assigns \nothing;
    ensures 0 <= \result <= last && s[\result] == ';';
    ensures \forall integer k; 0 <= k < \result ==> s[k] != ';'; */
int field_end(const char *s, int last) {
  int i = 0;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> s[k] != ';';
      loop assigns pilat: i;
      loop variant pilat: last - i; */
  while (s[i] != ';')
    i++;
  return i;
}
