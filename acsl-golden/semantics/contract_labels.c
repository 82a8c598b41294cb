/* A label in a callee's contract refers to the call, not to the caller. */
int length, buffer[100];

/*@ assigns buffer[\old(length)], length; ensures length == \old(length) + 1; */
void push(void);
/*@ assigns length; ensures \result == \old(length - \at(length, Post)); */
int shrink(void);

/*@ requires 0 <= length <= 50; */
void old_in_assigns(void) {
  //@ ghost int k = length; // pilat
  /*@ loop invariant pilat: length == i + k;
      loop invariant pilat: 0 <= i <= 9;
      loop assigns pilat: length, i, buffer[k .. k + 8];
      loop variant pilat: 9 - i; */
  for (int i = 0; i < 9; i++)
    push();
}

void post_in_old(void) {
  int s = shrink();
  //@ ghost int k = s; // pilat
  /*@ loop invariant pilat: s == i + k;
      loop invariant pilat: 0 <= i <= 9;
      loop assigns pilat: s, i;
      loop variant pilat: 9 - i; */
  for (int i = 0; i < 9; i++)
    s++;
}
