// WP's provers match a quantifier only at a cell whose index is the bound variable itself.

int after_a_shift(const char *text, int skipped, int length) {
  text += skipped;
  int i = 0;
  while (i < length && text[i] <= ' ') i++;
  //@ assert \forall integer k; 0 <= k < i ==> text[k] <= ' ';
  return i;
}

int after_an_earlier_loop(const char *text, int length) {
  while (length > 0 && text[0] <= ' ') {
    length--;
    text++;
  }
  while (length > 1 && text[length - 1] <= ' ') length--;
  return length;
}

int from_the_end(const int *cells, int count, int wanted) {
  for (int i = 0; i < count; i++)
    if (cells[count - 1 - i] == wanted) return i;
  return -1;
}

int in_a_column(const int *cells, int rows, int width, int wanted) {
  for (int i = 0; i < rows; i++)
    if (cells[width * i] == wanted) return i;
  return -1;
}

void in_a_row(int *cells, int offset, int width) {
  int *row = cells + offset;
  int i = 0;
  while (i < width) row[i++] = 0;
  //@ assert \forall integer k; 0 <= k < i ==> row[k] == 0;
}

int after_a_shift_on_one_path(const char *text, int skipped, int length) {
  if (skipped > 0) text += skipped;
  for (int i = 0; i < length; i++)
    if (text[i] == ':') return i;
  return -1;
}

const char *next_line(void);

int after_a_shift_from_a_call(int skipped, int length) {
  const char *text = next_line() + skipped;
  for (int i = 0; i < length; i++)
    if (text[i] == ':') return i;
  return -1;
}

int after_a_header(const unsigned char *packet, int length) {
  packet += 2;
  for (int i = 0; i < length; i++)
    if (packet[i] > 127) return i;
  return -1;
}
