/*@ assigns \nothing; */
int ready(void);

/*@ assigns \nothing; */
void poll(int tries) {
  int done = 0;
  while (!done) {
    if (tries <= 0 || ready()) done = 1;
    else tries--;
  }
}
