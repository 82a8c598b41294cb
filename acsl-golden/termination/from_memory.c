/*@ requires \valid_read(sizes + k); */
int up_to_cell(const int *sizes, int k) {
  int i = 0;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= sizes[k] || i == 0;
      loop assigns pilat: i;
      loop variant pilat: sizes[k] - i; */
  while (i < sizes[k])
    i++;
  return i;
}

/*@ requires \valid(stock + k);
    assigns stock[k]; */
void use_up(int *stock, int k) {
  //@ loop assigns pilat: stock[k]; loop variant pilat: stock[k];
  while (stock[k] > 0)
    stock[k]--;
}
