// Counts the bytes of a C string by walking a cursor to its terminator.
#include <string.h>
/*@ requires valid_read_string(text);
    requires strlen(text) <= 100000;
    assigns \nothing;
    ensures \result == strlen(text); */
size_t text_width(const char *text) {
  const char *cursor = text;
  size_t width = 0;
  /*@ loop invariant pilat: cursor == text + width;
      loop invariant pilat: cursor - text <= strlen(text);
      loop assigns pilat: cursor, width;
      loop variant pilat: strlen(text) - (cursor - text); */
  for (; *cursor != '\0'; cursor++)
    width++;
  return width;
}
