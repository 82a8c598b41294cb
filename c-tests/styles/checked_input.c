// Values with no name of their own are checked as they are stored, and conditions are passed to functions.
/*@ assigns \nothing; */ int next(void);
/*@ assigns \nothing; ensures holds != 0; */ void expect(int holds);
/*@ requires holds != 0; assigns \nothing; */ void check(int holds);

void lengths(void) {
  int starts[100], ends[100], lengths[100];
  for (int i = 0; i < 100; i++) {
    int start = next(), end = next();
    if (end <= start)
      return;
    starts[i] = start;
    ends[i] = end;
  }
  for (int i = 0; i < 100; i++)
    lengths[i] = ends[i] - starts[i];
  for (int i = 0; i < 100; i++)
    check(lengths[i] > 0);
}

void digits(void) {
  int read[100], kept[100], count = 0, n = next();
  expect(n > 0 && n < 100);
  for (int i = 0; i < n; i++) {
    read[i] = next();
    expect(read[i] > -10 && read[i] < 10);
  }
  for (int i = 0; i < n; i++)
    if (read[i] >= 0)
      kept[count++] = read[i];
  for (int i = 0; i < count; i++)
    check(kept[i] >= 0 && kept[i] < 10);
}
