// Values with no name of their own are checked as they are stored, and conditions are passed to functions.
/*@ assigns \nothing; */ int next(void);
/*@ assigns \nothing; ensures holds != 0; */ void expect(int holds);
/*@ requires holds != 0; assigns \nothing; */ void check(int holds);

void lengths(void) {
  int starts[100], ends[100], lengths[100];
  /*@ loop invariant pilat: 0 <= i <= 100;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> starts[k] < ends[k];
      loop assigns pilat: i, starts[0 .. 99], ends[0 .. 99];
      loop variant pilat: 100 - i; */
  for (int i = 0; i < 100; i++) {
    int start = next(), end = next();
    if (end <= start)
      return;
    starts[i] = start;
    ends[i] = end;
  }
  /*@ loop invariant pilat: 0 <= i <= 100;
      loop invariant pilat: \forall integer k; 0 <= k < i
        ==> lengths[k] == ends[k] - starts[k];
      loop assigns pilat: i, lengths[0 .. 99];
      loop variant pilat: 100 - i; */
  for (int i = 0; i < 100; i++)
    lengths[i] = ends[i] - starts[i];
  //@ loop invariant pilat: 0 <= i <= 100; loop assigns pilat: i; loop variant pilat: 100 - i;
  for (int i = 0; i < 100; i++)
    check(lengths[i] > 0);
}

void digits(void) {
  int read[100], kept[100], count = 0, n = next();
  expect(n > 0 && n < 100);
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> read[k] <= 9;
      loop assigns pilat: i, read[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    read[i] = next();
    expect(read[i] > -10 && read[i] < 10);
  }
  /*@ loop invariant pilat: 0 <= count <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < count ==> 0 <= kept[k] <= 9;
      loop assigns pilat: count, i, kept[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    if (read[i] >= 0)
      kept[count++] = read[i];
  //@ loop invariant pilat: 0 <= i <= count; loop assigns pilat: i; loop variant pilat: count - i;
  for (int i = 0; i < count; i++)
    check(kept[i] >= 0 && kept[i] < 10);
}
