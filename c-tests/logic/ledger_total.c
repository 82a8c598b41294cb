// Adds up an array of small amounts, specified by a recursive logic function.
/*@ logic integer upto(int *v, integer m) = m <= 0 ? 0 : upto(v, m - 1) + v[m - 1]; */

/*@ requires 0 <= entries <= 10000 && \valid_read(amount + (0 .. entries - 1));
    requires \forall integer k; 0 <= k < entries ==> 0 <= amount[k] <= 500;
    assigns \nothing;
    ensures \result == upto(amount, entries); */
int ledger_total(int *amount, int entries) {
  int balance = 0;
  for (int e = 0; e < entries; e++)
    balance += amount[e];
  return balance;
}
