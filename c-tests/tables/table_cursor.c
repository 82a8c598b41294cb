// Pointers that step over named arrays of structures.
struct slot { int state; unsigned owner; };
struct slot slots[64];
struct { int lock; struct slot spare[8]; } pool;

/*@ assigns slots[0 .. 63].state;
    ensures \forall integer k; 0 <= k < 64 && slots[k].owner == owner ==> slots[k].state == 0; */
void release(unsigned owner) {
  for (struct slot *p = slots; p != slots + 64; p++)
    if (p->owner == owner)
      p->state = 0;
}

/*@ assigns \nothing;
    ensures \result != \null ==> \result->state == 0;
    ensures \result == \null ==> \forall integer k; 0 <= k < 8 ==> pool.spare[k].state != 0; */
struct slot *first_spare(void) {
  for (struct slot *p = pool.spare; p < &pool.spare[8]; p++)
    if (p->state == 0)
      return p;
  return 0;
}
