// Counts the timers of a singly linked chain, specified by a recursive logic function.
struct timer { struct timer *later; int due; };
/*@ logic integer chain(struct timer *t) = t == \null ? 0 : 1 + chain(t->later); */

/*@ requires \forall struct timer *t; chain(t) >= 0;
    requires chain(soonest) <= 1000;
    assigns \nothing;
    ensures \result == chain(soonest); */
int pending_timers(struct timer *soonest) {
  int armed = 0;
  for (struct timer *t = soonest; t; t = t->later)
    armed++;
  return armed;
}
