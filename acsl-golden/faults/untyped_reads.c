// WP gives a volatile read no range until it is stored, and a bit-field that of its declared type.
volatile unsigned LIMIT;
volatile unsigned char PORT;
struct header { unsigned tag : 3; };

unsigned long limit_read_once(void) {
  unsigned n = LIMIT;
  unsigned long s = 0;
  /*@ loop invariant pilat: s == 2*i;
      loop invariant pilat: i <= n;
      loop assigns pilat: s, i;
      loop variant pilat: n - i; */
  for (unsigned i = 0; i < n; i++)
    s += 2;
  //@ assert s == 2*n;
  return s;
}

unsigned long limit_read_each_time(void) {
  unsigned long s = 0;
  //@ loop assigns pilat: s, i;
  for (unsigned i = 0; i < LIMIT; i++)
    s += 2;
  return s;
}

int summed(int n) {
  int s = 0;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: s, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    s += PORT;
  return s;
}

void volatile_index(int *a, int n) {
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: i, { *q | int *q };
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    a[PORT] = 1;
}

void bit_field_index(int *a, unsigned char n) {
  struct header h = {1};
  //@ loop assigns pilat: h.tag, { *q | int *q };
  while (h.tag < n) {
    h.tag++;
    a[h.tag] = 1;
  }
}
