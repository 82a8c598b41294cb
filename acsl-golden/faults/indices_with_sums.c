// WP's provers match a quantifier only at a cell whose index is the bound variable itself.

int after_a_shift(const char *text, int skipped, int length) {
  text += skipped;
  int i = 0;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= length || i == 0;
      loop invariant pilat: \forall integer j; skipped <= j < i + skipped
        ==> \at(text, Pre)[j] <= ' ';
      loop assigns pilat: i;
      loop variant pilat: length - i; */
  while (i < length && text[i] <= ' ') i++;
  //@ assert \forall integer k; 0 <= k < i ==> text[k] <= ' ';
  return i;
}

int after_an_earlier_loop(const char *text, int length) {
  //@ ghost int k = length; // pilat
  /*@ loop invariant pilat: text == \at(text, LoopEntry) + (k - length);
      loop invariant pilat: length <= k;
      loop invariant pilat: 0 <= length || length == k;
      loop assigns pilat: text, length;
      loop variant pilat: length; */
  while (length > 0 && text[0] <= ' ') {
    length--;
    text++;
  }
  /*@ loop invariant pilat: length <= \at(length, LoopEntry);
      loop invariant pilat: 1 <= length || length == \at(length, LoopEntry);
      loop invariant pilat: \forall integer k; text - \at(text, Pre) + length <= k
        < text - \at(text, Pre) + \at(length, LoopEntry) ==> \at(text, Pre)[k] <= ' ';
      loop assigns pilat: length;
      loop variant pilat: length; */
  while (length > 1 && text[length - 1] <= ' ') length--;
  return length;
}

int from_the_end(const int *cells, int count, int wanted) {
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= count || i == 0;
      loop invariant pilat: \forall integer k; count - i <= k < count ==> cells[k] != wanted;
      loop assigns pilat: i;
      loop variant pilat: count - i; */
  for (int i = 0; i < count; i++)
    if (cells[count - 1 - i] == wanted) return i;
  return -1;
}

int in_a_column(const int *cells, int rows, int width, int wanted) {
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= rows || i == 0;
      loop assigns pilat: i;
      loop variant pilat: rows - i; */
  for (int i = 0; i < rows; i++)
    if (cells[width * i] == wanted) return i;
  return -1;
}

void in_a_row(int *cells, int offset, int width) {
  int *row = cells + offset;
  int i = 0;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= width || i == 0;
      loop invariant pilat: \forall integer j; offset <= j < i + offset ==> cells[j] == 0;
      loop assigns pilat: i, row[0 .. width - 1];
      loop variant pilat: width - i; */
  while (i < width) row[i++] = 0;
  //@ assert \forall integer k; 0 <= k < i ==> row[k] == 0;
}

int after_a_shift_on_one_path(const char *text, int skipped, int length) {
  if (skipped > 0) text += skipped;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= length || i == 0;
      loop invariant pilat: \forall integer k; text - \at(text, Pre) <= k
        < text - \at(text, Pre) + i ==> \at(text, Pre)[k] != ':';
      loop assigns pilat: i;
      loop variant pilat: length - i; */
  for (int i = 0; i < length; i++)
    if (text[i] == ':') return i;
  return -1;
}

const char *next_line(void);

int after_a_shift_from_a_call(int skipped, int length) {
  const char *text = next_line() + skipped;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= length || i == 0;
      loop assigns pilat: i;
      loop variant pilat: length - i; */
  for (int i = 0; i < length; i++)
    if (text[i] == ':') return i;
  return -1;
}

int after_a_header(const unsigned char *packet, int length) {
  packet += 2;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= length || i == 0;
      loop invariant pilat: \forall integer k; 2 <= k <= i + 1 ==> \at(packet, Pre)[k] <= 127;
      loop assigns pilat: i;
      loop variant pilat: length - i; */
  for (int i = 0; i < length; i++)
    if (packet[i] > 127) return i;
  return -1;
}
