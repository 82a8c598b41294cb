// Another file may replace a weak function, so its body says nothing of a call to it.
int next(int x) __attribute__((weak));
int next(int x) { return x + 1; }

int count(int n) {
  int x = 0;
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    x = next(x);
  return x;
}

int calls;
#pragma weak hook
void hook(void) { calls++; }

void run(int n) {
  /*@ loop invariant pilat: 0 <= i;
      loop invariant pilat: i <= n || i == 0;
      loop variant pilat: n - i; */
  for (int i = 0; i < n; i++)
    hook();
}
