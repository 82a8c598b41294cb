// A mask in a clause is written as the contract writes it, with no cast.
/*@ ensures \result != 0 ==> \forall integer k; 0 <= k < n ==> (text[k] & 128) == 0; */
int is_ascii(const unsigned char *text, int n) {
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> (text[k] & 128) == 0;
      loop assigns pilat: i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    if (text[i] & 0x80)
      return 0;
  return 1;
}

/*@ ensures \forall integer k; 0 <= k < n ==> flags[k] == (\old(flags[k]) & 15); */
void keep_low_bits(int *flags, int n) {
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop invariant pilat: \forall integer k; 0 <= k < i
        ==> flags[k] == (\at(flags[k], Pre) & 15);
      loop invariant pilat: \forall integer k; i <= k < n ==> flags[k] == \at(flags[k], Pre);
      loop assigns pilat: i, flags[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    flags[i] &= 15;
}
