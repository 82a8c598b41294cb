int sent, errors;

static void complain(void) { errors = 1; }

static void send(int byte) {
  if (byte < 0) complain();
  sent++;
}

/*@ requires n >= 0 && \valid_read(data + (0 .. n - 1));
    assigns sent, errors;
    ensures sent == \old(sent) + n; */
void send_all(const char *data, int n) {
  for (int i = 0; i < n; i++)
    send(data[i]);
}
