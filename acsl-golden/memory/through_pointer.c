/* Two fields behind one pointer cannot overlap. */
struct account { int balance, paid; };

/*@ requires \valid(a) && months >= 0;
    assigns a->balance, a->paid;
    ensures a->balance == \old(a->balance) - months*rate;
    ensures a->balance + a->paid == \old(a->balance + a->paid); */
void through_pointer(struct account *a, int rate, int months) {
  /*@ loop invariant pilat: a->balance + a->paid == \at(a->balance + a->paid, LoopEntry);
      loop invariant pilat: rate*m + a->balance == \at(a->balance, LoopEntry);
      loop invariant pilat: 0 <= m <= months;
      loop assigns pilat: m, a->balance, a->paid;
      loop variant pilat: months - m; */
  for (int m = 0; m < months; m++) {
    a->balance -= rate;
    a->paid += rate;
  }
}
