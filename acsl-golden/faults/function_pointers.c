// Frama-C rejects `\base_addr` of a pointer to a function, and a parameter may hide a function.
typedef void (*action)(void);
struct slot { action run; };
void tick(void);

action keep(action first, action other, int n) {
  action held = first;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop assigns pilat: held, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    //@ assert held == first;
    held = other;
    held = first;
  }
  return held;
}

/*@ predicate ticking(struct slot *s, integer n) =
      \forall integer k; 0 <= k < n ==> s[k].run == tick; */

/*@ assigns s->run; ensures s->run == tick; */
void reset(struct slot *s);

/*@ requires n >= 0; ensures ticking(s, n); */
void reset_all(struct slot *s, int n, int tick) {
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: ticking(s, i);
      loop assigns pilat: i, s[0 .. n - 1].run;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    reset(s + i);
}
