// Callees that are not what their names say, and statements of which WP knows little.
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <time.h>

int lines;
//@ assigns lines;
int puts(const char *text);
void contract_adds_to_the_library(int n) {
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: i, lines, *stdout;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) puts("");
}

int abs(int x) { lines++; return x; }
void body_replaces_the_library(int n) {
  lines = 0;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) { abs(i); lines++; }
}

void _exit(int);
int returns_for_wp(int n) {
  if (n < 0) _exit(1);
  if (n < 0) __builtin_trap();
  int i = 0;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: i;
      loop variant pilat: n - i; */
  while (i < n) i++;
  return i;
}

int never_returns(int n) {
  if (n < 0) exit(1);
  int i = 0;
  //@ loop invariant pilat: 0 <= i <= n; loop assigns pilat: i; loop variant pilat: n - i;
  while (i < n) i++;
  return i;
}

void sized(char text[8]);
void unsized(int cells[]);
void first(int *cell);
void prototypes(int n, char *text, int *p) {
  int a[3], b[5], c;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: c, i, a[0 .. 2], b[0 .. 4], text[0 .. 7];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) { sized(text); unsized(a); first(b); first(&c); }
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) unsized(p);
}

//@ ensures *cell == \old(*cell) + 1;
void bump(int *cell);
//@ ensures cells[1] == \old(cells[1]) + 1;
void bump_second(int *cells);
void postconditions(int n, int *p) {
  int c = 0;
  /*@ loop invariant pilat: c == i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: c, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) bump(&c);
  /*@ loop invariant pilat: p[1] == i + \at(p[1], LoopEntry);
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) bump_second(p);
}

int after_indirect_call(int n, void (*callback)(void)) {
  int s = 0;
  callback();
  //@ ghost int k = s; // pilat
  /*@ loop invariant pilat: s == i + k;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: s, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) s++;
  return s;
}

int assembly(int n) {
  int s = 0, t;
  /*@ loop invariant pilat: s == i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: s, t, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) { __asm__("" : "=r"(t) : "r"(i)); s++; }
  /*@ loop invariant pilat: s == i + \at(s, LoopEntry);
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) { __asm__ volatile("" ::: "memory"); s++; }
  s = 0;
  __asm__("nop");
  //@ ghost int k = s; // pilat
  /*@ loop invariant pilat: s == i + k;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: s, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) s++;
  return s;
}

int blocks_and_loops(int n) {
  int s = 0;
  /*@ loop invariant pilat: s == 3*i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: s, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    do s++; while (0u);
    //@ loop assigns pilat: \empty;
    do s++; while ((0));
    //@ loop assigns pilat: \empty;
    do s++; while ((int)0);
  }
  return s;
}

void library_structures(int n, struct tm *date, struct stat *status, fd_set *descriptors) {
  date->tm_mday = 0;
  /*@ loop invariant pilat: date->tm_mday == i;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: i, date->tm_mday;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) date->tm_mday++;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) status->st_mtime = i;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: i, *descriptors;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) FD_CLR(i, descriptors);
}

#ifdef __GLIBC__
#define CHUNK 64
#else
#define CHUNK 16
#endif
#if PATH_MAX > 1024
typedef unsigned char small;
#else
typedef int small;
#endif

int disputed_conditions(int n) {
  int s = 0, t = 0, u = 0;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: s, t, u, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) { s += CHUNK; t += (int)sizeof(small); u += CLOCK_REALTIME; }
  return s + t + u;
}

int disputed_code(int n) {
  int s = 0;
  for (int i = 0; i < n; i++) {
#if RAND_MAX > 32767
    s++;
#endif
    s++;
  }
  return s;
}
