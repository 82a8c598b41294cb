/*@ assigns \nothing; */
int next_budget(void);

/*@ assigns \nothing; */
void retry(int rounds, int budget) {
  while (rounds > 0) {
    if (budget > 0) budget--;
    else { rounds--; budget = next_budget(); }
  }
}
