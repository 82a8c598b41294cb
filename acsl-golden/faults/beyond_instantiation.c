// Each goal so far is true, but WP's provers find no instance that keeps it. It must not be printed.
#include <stddef.h>

/*@ requires n >= 1 && \separated(peaks + (0 .. n - 1), a + (0 .. n - 1));
    assigns peaks[0 .. n - 1];
    ensures \forall integer i; 0 <= i < n ==> \exists integer j; 0 <= j <= i && a[j] == peaks[i]; */
void running_peaks(int *peaks, const int *a, int n) {
  int best = a[0];
  /*@ loop invariant pilat: 0 <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < i ==> a[k] <= best;
      loop invariant pilat: best != \at(best, LoopEntry)
        ==> \exists integer k; 0 <= k < i && a[k] == best;
      loop assigns pilat: best, i, peaks[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++) {
    if (a[i] > best)
      best = a[i];
    peaks[i] = best;
  }
}

/*@ assigns to[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> to[k] == 1; */
void mark(char *to, size_t n);

/*@ assigns to[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> to[k] == 1; */
void mark_in_chunks(char *to, size_t n) {
  size_t done = 0;
  /*@ loop invariant pilat: done <= n;
      loop assigns pilat: done, to[0 .. n - 1];
      loop variant pilat: n - done; */
  while (done < n) {
    size_t chunk = n - done < 64 ? n - done : 64;
    mark(to + done, chunk);
    done += chunk;
  }
}
