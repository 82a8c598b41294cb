// A member of a union keeps its value for as long as nothing is stored that could reach the union.
struct value {
  int is_list;
  union { int number; struct { int count; int items[8]; } list; } as;
  int (*weigh)(int);
};

int plain_weight(int x);

/*@ requires \valid_read(v) && 0 <= v->as.list.count <= 8;
    requires v->weigh == plain_weight && \valid_function(v->weigh);
    ensures \result == 0 ==> \forall integer k; 0 <= k < v->as.list.count ==> v->as.list.items[k] != x; */
int holds(const struct value *v, int x) {
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> v->as.list.items[k] != x;
      loop assigns pilat: i;
      loop variant pilat: v->as.list.count - i; */
  for (int i = 0; i < v->as.list.count; i++)
    if (v->as.list.items[i] == x)
      return 1;
  return 0;
}

// The store to `number` changes `count`, so the loop has no bound and no variant.
/*@ requires \valid(v) && v->as.list.count == 3; */
void chase(struct value *v) {
  //@ loop invariant pilat: 0 <= i; loop assigns pilat: i, v->as.number;
  for (int i = 0; i < v->as.list.count; i++)
    v->as.number = i + 2;
}
