// The goals are C's own assertions.
#include <assert.h>

/*@ assigns \nothing; */ int next(void);

void scores(void) {
  int wins = 0, points = 0;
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
  for (int i = 0; i < n; i++) {
    int least = i;
    for (int j = i + 1; j < n; j++)
      if (a[j] < a[least])
        least = j;
    int held = a[i];
    a[i] = a[least];
    a[least] = held;
  }
  for (int i = 0; i + 1 < n; i++)
    assert(a[i] <= a[i + 1]);
}
