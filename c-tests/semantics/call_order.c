/* The operands may run in either order, so no loop knows the value that it starts from. */
int g;

/*@ assigns \nothing; ensures \result == g; */
int get(void);
/*@ assigns g; ensures g == v && \result == 0; */
int set(int v);
/*@ assigns \nothing; ensures \result == a + b; */
int add(int a, int b);

void reader_and_writer(void) {
  g = 0;
  int s = add(set(5), get()) - g;
  for (int i = 0; i < 9; i++)
    s++;
}

void reader_and_store(void) {
  g = 0;
  int s = add(g++, get());
  for (int i = 0; i < 9; i++)
    s++;
}

void branch_and_writer(void) {
  int s = 0;
  g = 0;
  add(set(5), g ? s++ : 0);
  for (int i = 0; i < 9; i++)
    s++;
}

/* Here the order is fixed, and the second call reads no memory. */
void sequenced(void) {
  int s = (set(5), get());
  s += set(1) + add(1, 2);
  for (int i = 0; i < 9; i++)
    s++;
}
