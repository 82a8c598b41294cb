/*@ requires \valid_read(sizes + k); */
int up_to_cell(const int *sizes, int k) {
  int i = 0;
  while (i < sizes[k])
    i++;
  return i;
}

/*@ requires \valid(stock + k);
    assigns stock[k]; */
void use_up(int *stock, int k) {
  while (stock[k] > 0)
    stock[k]--;
}
