// Helpers after their caller, behind a macro, on a shared line, and with a contract on a prototype.
#include <stdio.h>
#define LOCAL static
int total;

/*@ requires step > 0; */
LOCAL void add(int step);
LOCAL void say(int value);

void run(int n) {
  int before = n;
  for (int i = 0; i < n; i++) {
    add(2);
    say(i);
  }
  //@ assert before == n;
}

LOCAL
void add(int by) { total += by; }
int unrelated; /* A remark. */ LOCAL void say(int value) { putchar(value); }
