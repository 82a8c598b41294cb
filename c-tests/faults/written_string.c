// WP's provers cannot carry `strlen` across a store, nor find a bound in a claim about all cells.
#include <ctype.h>
#include <string.h>

/*@ requires valid_string(s); */
void hide(char *s) {
  for (size_t i = 0; i < strlen(s); i++)
    s[i] = '*';
}

/*@ requires valid_read_string(s); */
int indentation(const char *s) {
  int i = 0;
  while (isspace(s[i]))
    i++;
  return i;
}
