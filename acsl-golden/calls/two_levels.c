int sent, errors;

//@ assigns pilat: errors;
static void complain(void) { errors = 1; }

//@ assigns pilat: errors, sent; ensures pilat: sent == \old(sent) + 1;
static void send(int byte) {
  if (byte < 0) complain();
  sent++;
}

/*@ requires n >= 0 && \valid_read(data + (0 .. n - 1));
    assigns sent, errors;
    ensures sent == \old(sent) + n; */
void send_all(const char *data, int n) {
  //@ ghost int k = sent; // pilat
  /*@ loop invariant pilat: sent == i + k;
      loop invariant pilat: 0 <= i <= n;
      loop assigns pilat: sent, errors, i;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    send(data[i]);
}
