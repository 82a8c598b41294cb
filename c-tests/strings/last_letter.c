// Scans strings through pointers, where the goals speak of indices.
#include <string.h>

/*@ requires valid_read_string(s);
    assigns \nothing;
    ensures \result != \null ==> *\result == wanted;
    ensures \result == \null ==> \forall integer k; 0 <= k <= strlen(s) ==> s[k] != wanted; */
const char *last_letter(const char *s, char wanted) {
  const char *last = NULL;
  do {
    if (*s == wanted)
      last = s;
  } while (*s++);
  return last;
}

/*@ requires valid_read_string(path);
    assigns \nothing;
    ensures path <= \result <= path + strlen(path);
    ensures \forall integer k; \result - path <= k < strlen(path) ==> path[k] != '/'; */
const char *file_name(const char *path) {
  const char *name = path;
  for (const char *p = path; *p; p++)
    if (*p == '/')
      name = p + 1;
  return name;
}
