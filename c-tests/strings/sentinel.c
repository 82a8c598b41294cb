/*@ requires 0 <= last && \valid_read(s + (0 .. last)) && s[last] == ';';
    assigns \nothing;
    ensures 0 <= \result <= last && s[\result] == ';';
    ensures \forall integer k; 0 <= k < \result ==> s[k] != ';'; */
int field_end(const char *s, int last) {
  int i = 0;
  while (s[i] != ';')
    i++;
  return i;
}
