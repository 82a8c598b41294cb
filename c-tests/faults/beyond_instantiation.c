// Each goal so far is true, but WP's provers find no instance that keeps it. It must not be printed.
#include <stddef.h>

/*@ requires n >= 1 && \separated(peaks + (0 .. n - 1), a + (0 .. n - 1));
    assigns peaks[0 .. n - 1];
    ensures \forall integer i; 0 <= i < n ==> \exists integer j; 0 <= j <= i && a[j] == peaks[i]; */
void running_peaks(int *peaks, const int *a, int n) {
  int best = a[0];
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
  while (done < n) {
    size_t chunk = n - done < 64 ? n - done : 64;
    mark(to + done, chunk);
    done += chunk;
  }
}
