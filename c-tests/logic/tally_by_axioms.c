/*@ axiomatic Tally {
      logic integer tally{L}(int *a, integer from, integer to, int v) reads a[from .. to - 1];
      axiom none{L}: \forall int *a, v, integer from, to; from >= to ==> tally(a, from, to, v) == 0;
      axiom hit{L}: \forall int *a, v, integer from, to;
        from < to && a[to - 1] == v ==> tally(a, from, to, v) == tally(a, from, to - 1, v) + 1;
      axiom miss{L}: \forall int *a, v, integer from, to;
        from < to && a[to - 1] != v ==> tally(a, from, to, v) == tally(a, from, to - 1, v);
    } */

/*@ requires n >= 0 && \valid_read(votes + (0 .. n - 1));
    assigns \nothing;
    ensures \result == tally(votes, 0, n, party); */
int count_votes(int *votes, int n, int party) {
  int count = 0;
  for (int i = 0; i < n; i++)
    count += votes[i] == party;
  return count;
}
