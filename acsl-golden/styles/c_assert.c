// The goals are C's own assertions.
#include <assert.h>

/*@ assigns \nothing; */ int next(void);

void scores(void) {
  int wins = 0, points = 0;
  /*@ loop invariant pilat: 0 <= points;
      loop invariant pilat: wins <= 4 ==> points == 100*wins;
      loop invariant pilat: 4 <= wins ==> 3 <= points;
      loop assigns pilat: wins, points; */
  while (next()) {
    if (next()) {
      wins++;
      points += 100;
    } else if (wins >= 4) {
      wins++;
      points++;
    }
  }
  assert(wins < 4 || points > 2);
}

void sort_and_check(int *a, int n) {
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop invariant pilat: \forall integer k, m; 0 <= k < m < n && k < i ==> a[k] <= a[m];
      loop assigns pilat: i, a[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    int least = i;
    /*@ loop invariant pilat: i <= least < j <= n;
        loop invariant pilat: \forall integer k; i <= k < j ==> a[least] <= a[k];
        loop assigns pilat: least, j;
        loop variant pilat: n - j; */
    for (int j = i + 1; j < n; j++)
      if (a[j] < a[least])
        least = j;
    int held = a[i];
    a[i] = a[least];
    a[least] = held;
  }
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i < n || i == 0;
      loop assigns pilat: i;
      loop variant pilat: n - i; */
  for (int i = 0; i + 1 < n; i++)
    assert(a[i] <= a[i + 1]);
}
