// Looks a key up in a global table of records, and leaves by goto.
#include <stdint.h>
struct entry { uint16_t key; uint8_t live; };
struct entry table[40];
/*@ assigns \nothing;
    ensures \result == -1 || (0 <= \result < 40 && table[\result].live && table[\result].key == key);
    ensures \result == -1 ==> \forall integer k; 0 <= k < 40 ==> !table[k].live || table[k].key != key; */
int lookup(uint16_t key) {
  int result = -1;
  /*@ loop invariant pilat: slot <= 40;
      loop invariant pilat: \forall integer k; 0 <= k < slot && table[k].live != 0
        ==> table[k].key != key;
      loop assigns pilat: slot;
      loop variant pilat: 40 - slot; */
  for (uint8_t slot = 0; slot < 40; slot++) {
    const struct entry *e = &table[slot];
    if (e->live && e->key == key) {
      result = slot;
      goto done;
    }
  }
done:
  return result;
}
