// options: --rte
#define FILE_NUMBER 3
#define ERROR_HERE (-(FILE_NUMBER * 100000 + __LINE__))

/*@ requires \valid_read(text + (0 .. length - 1));
    assigns \nothing;
    ensures \result <= 0; */
int check_digits(const char *text, int length) {
  int status = 0;
  /*@ loop invariant pilat: status <= 0;
      loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= length || i == 0;
      loop assigns pilat: status, i;
      loop variant pilat: length - i; */
  for (int i = 0; i < length; i++) {
    if (text[i] < '0') status = ERROR_HERE;
    if (text[i] > '9') status = ERROR_HERE;
  }
  return status;
}
