struct slot { int owner; char used; };
struct table { int size; struct slot slots[64]; };
/*@ requires \valid(t) && 0 <= t->size <= 64;
    assigns t->slots[0 .. t->size - 1].used;
    ensures \forall integer k; 0 <= k < t->size && t->slots[k].owner == owner ==> t->slots[k].used == 0;
    ensures \forall integer k; 0 <= k < t->size && t->slots[k].owner != owner ==> t->slots[k].used == \old(t->slots[k].used); */
void release(struct table *t, int owner) {
  /*@ loop invariant pilat: 0 <= i <= t->size;
      loop invariant pilat: \forall integer k; 0 <= k < i && t->slots[k].owner == owner
        ==> t->slots[k].used == 0;
      loop invariant pilat: \forall integer k; 0 <= k < t->size && t->slots[k].owner != owner
        ==> t->slots[k].used == \at(t->slots[k].used, Pre);
      loop assigns pilat: i, t->slots[0 .. \at(t->size, Pre) - 1].used;
      loop variant pilat: t->size - i; */
  for (int i = 0; i < t->size; i++)
    if (t->slots[i].owner == owner)
      t->slots[i].used = 0;
}
