// A mask in a clause is written as the contract writes it, with no cast.
/*@ ensures \result != 0 ==> \forall integer k; 0 <= k < n ==> (text[k] & 128) == 0; */
int is_ascii(const unsigned char *text, int n) {
  for (int i = 0; i < n; i++)
    if (text[i] & 0x80)
      return 0;
  return 1;
}

/*@ ensures \forall integer k; 0 <= k < n ==> flags[k] == (\old(flags[k]) & 15); */
void keep_low_bits(int *flags, int n) {
  for (int i = 0; i < n; i++)
    flags[i] &= 15;
}
