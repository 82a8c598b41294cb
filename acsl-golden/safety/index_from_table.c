// options: --rte
// One loop stores indices, and the next uses them.
/*@ requires 0 <= n <= 64 && \valid_read(weight + (0 .. n - 1));
    assigns \nothing; */
int heaviest_odd(const int *weight, int n) {
  int picked[64], count = 0, best = 0;
  /*@ loop invariant pilat: 0 <= count <= i <= n;
      loop invariant pilat: \forall integer k; 0 <= k < count ==> picked[k] < n;
      loop invariant pilat: \forall integer k; 0 <= k < count ==> 0 <= picked[k];
      loop assigns pilat: count, i, picked[0 .. n - 1];
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    if (weight[i] % 2)
      picked[count++] = i;
  /*@ loop invariant pilat: 0 <= best;
      loop invariant pilat: 0 <= j <= count;
      loop invariant pilat: \forall integer k; 0 <= k < j ==> weight[picked[k]] <= best;
      loop invariant pilat: best != 0
        ==> \exists integer k; 0 <= k < j && weight[picked[k]] == best;
      loop assigns pilat: best, j;
      loop variant pilat: count - j; */
  for (int j = 0; j < count; j++)
    if (weight[picked[j]] > best)
      best = weight[picked[j]];
  return best;
}
