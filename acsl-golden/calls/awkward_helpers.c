// Helpers after their caller, behind a macro, on a shared line, and with a contract on a prototype.
#include <stdio.h>
#define LOCAL static
int total;

/*@ requires step > 0; */
LOCAL void add(int step);
LOCAL void say(int value);

void run(int n) {
  int before = n;
  //@ ghost int k = total; // pilat
  /*@ loop invariant pilat: total == 2*i + k;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: i, total, *stdout;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    add(2);
    say(i);
  }
  //@ assert before == n;
}

//@ assigns pilat: total; ensures pilat: total == by + \old(total);
LOCAL
void add(int by) { total += by; }
int unrelated; /* A remark. */ /*@ assigns pilat: *stdout; */ LOCAL void say(int value) { putchar(value); }
