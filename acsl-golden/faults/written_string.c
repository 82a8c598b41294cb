// WP's provers cannot carry `strlen` across a store, nor find a bound in a claim about all cells.
#include <ctype.h>
#include <string.h>

/*@ requires valid_string(s); */
void hide(char *s) {
  /*@ loop invariant pilat: \forall integer k; 0 <= k < i ==> s[k] == '*';
      loop assigns pilat: i, s[0 .. i - 1]; */
  for (size_t i = 0; i < strlen(s); i++)
    s[i] = '*';
}

/*@ requires valid_read_string(s); */
int indentation(const char *s) {
  int i = 0;
  /*@ loop invariant pilat: 0 <= i <= strlen(s);
      loop invariant pilat: \forall integer k; 0 <= k < i && 0 <= s[k] && s[k] <= '~'
        && s[k] != ' ' ==> 9 <= s[k] <= 13;
      loop assigns pilat: i;
      loop variant pilat: strlen(s) - i; */
  while (isspace(s[i]))
    i++;
  return i;
}
