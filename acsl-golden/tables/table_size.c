// The usual length macro, on a table of structures.
struct unit { const char *name; int factor; short code; };
static const struct unit units[] = {{"mm", 1, 3}, {"cm", 10, 4}, {"m", 1000, 5}};
#define COUNT (sizeof units / sizeof units[0])

/*@ assigns \nothing;
    ensures -1 <= \result < 3; */
int by_code(short code) {
  //@ loop invariant pilat: i <= 3; loop assigns pilat: i; loop variant pilat: 3 - i;
  for (unsigned char i = 0; i < COUNT; i++)
    if (units[i].code == code) return i;
  return -1;
}
