/*@ assigns \nothing; */
int next_budget(void);

/*@ assigns \nothing; */
void retry(int rounds, int budget) {
  //@ ghost int k = rounds; // pilat
  /*@ loop invariant pilat: rounds <= k;
      loop invariant pilat: 0 <= rounds || rounds == k;
      loop assigns pilat: rounds, budget;
      loop variant pilat: 2147483648*rounds + \max(budget, 0); */
  while (rounds > 0) {
    if (budget > 0) budget--;
    else { rounds--; budget = next_budget(); }
  }
}
