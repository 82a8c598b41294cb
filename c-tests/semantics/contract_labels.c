/* A label in a callee's contract refers to the call, not to the caller. */
int length, buffer[100];

/*@ assigns buffer[\old(length)], length; ensures length == \old(length) + 1; */
void push(void);
/*@ assigns length; ensures \result == \old(length - \at(length, Post)); */
int shrink(void);

/*@ requires 0 <= length <= 50; */
void old_in_assigns(void) {
  for (int i = 0; i < 9; i++)
    push();
}

void post_in_old(void) {
  int s = shrink();
  for (int i = 0; i < 9; i++)
    s++;
}
