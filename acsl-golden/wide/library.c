// Library functions whose writes WP can list.
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <unistd.h>

struct cell { struct cell *next; int value; };

/*@ requires n >= 0;
    ensures \result == n; */
int build(struct cell **list, int n) {
  int i;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: i, __fc_heap_status, errno, *list, { *q | void **q };
      loop variant pilat: n - i; */
  for (i = 0; i < n; i++) {
    struct cell *fresh = malloc(sizeof *fresh);
    fresh->next = *list;
    *list = fresh;
  }
  return i;
}

/*@ requires n >= 0 && 0 <= from < 1024 && 0 <= to < 1024;
    ensures \result == n; */
int echo(int from, int to, int n) {
  char block[8];
  int i;
  /*@ loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: i, errno, __fc_fds[..], block[0 .. 7];
      loop variant pilat: n - i; */
  for (i = 0; i < n; i++) {
    errno = 0;
    read(from, block, 8);
    write(to, block, 8);
  }
  return i;
}

//@ assigns pilat: \empty;
static int last(int count, ...) {
  va_list arguments;
  int found = 0;
  va_start(arguments, count);
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= count || i == 0;
      loop assigns pilat: arguments, found, i;
      loop variant pilat: count - i; */
  for (int i = 0; i < count; i++)
    found = va_arg(arguments, int);
  va_end(arguments);
  return found;
}

/*@ requires n >= 0;
    ensures \result == n; */
int ask(int n) {
  int i;
  //@ loop invariant pilat: 0 <= i <= n; loop assigns pilat: i; loop variant pilat: n - i;
  for (i = 0; i < n; i++)
    last(2, i, n);
  return i;
}
