/* Readers and writers draw on one budget. */
/*@ assigns \nothing; */
int event(void);

void read_writ(int total, int read_cost, int write_cost) {
  int readers = 0, writers = 0, left = total;
  /*@ loop invariant pilat: read_cost*readers + write_cost*writers + left == total;
      loop assigns pilat: readers, writers, left; */
  while (event()) {
    if (event()) {
      readers++;
      left -= read_cost;
    } else if (event()) {
      writers++;
      left -= write_cost;
    } else if (event()) {
      readers--;
      left += read_cost;
    } else {
      writers--;
      left += write_cost;
    }
  }
  //@ assert readers*read_cost + writers*write_cost + left == total;
}
