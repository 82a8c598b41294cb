// Scans strings through pointers, where the goals speak of indices.
#include <string.h>

/*@ requires valid_read_string(s);
    assigns \nothing;
    ensures \result != \null ==> *\result == wanted;
    ensures \result == \null ==> \forall integer k; 0 <= k <= strlen(s) ==> s[k] != wanted; */
const char *last_letter(const char *s, char wanted) {
  const char *last = NULL;
  /*@ loop invariant pilat: \base_addr(s) == \base_addr(\at(s, Pre));
      loop invariant pilat: *s == \at(s, Pre)[s - \at(s, Pre)];
      loop invariant pilat: \at(s, Pre) <= s;
      loop invariant pilat: last == \null || *last == wanted;
      loop invariant pilat: s - \at(s, Pre) <= strlen(\at(s, Pre));
      loop invariant pilat: last == \null ==> \forall integer k; 0 <= k < s - \at(s, Pre)
        ==> \at(s, Pre)[k] != wanted;
      loop assigns pilat: s, last;
      loop variant pilat: strlen(\at(s, Pre)) - (s - \at(s, Pre)); */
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
  /*@ loop invariant pilat: \base_addr(name) == \base_addr(path);
      loop invariant pilat: \base_addr(p) == \base_addr(path);
      loop invariant pilat: *p == path[p - path];
      loop invariant pilat: path <= name <= p;
      loop invariant pilat: p - path <= strlen(path);
      loop invariant pilat: \forall integer k; name - path <= k < p - path ==> path[k] != '/';
      loop assigns pilat: name, p;
      loop variant pilat: strlen(path) - (p - path); */
  for (const char *p = path; *p; p++)
    if (*p == '/')
      name = p + 1;
  return name;
}
