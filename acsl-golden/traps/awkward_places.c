/* Loops with no line of their own. */
#define REPEAT(i, n) for (int i = 0; i < (n); i++)
#define SWAP(a, b) do { int held = a; a = b; b = held; } while (0)

int awkward_places(int n, int x, int y) {
  if (n > 3) /*@ loop invariant pilat: x + y == \at(x + y, LoopEntry); loop invariant pilat: x <= \at(x, LoopEntry); loop invariant pilat: n <= x || x == \at(x, LoopEntry); loop assigns pilat: x, y; loop variant pilat: x - n; */ while (x > n) x--, y++; else /*@ loop invariant pilat: x + y == \at(x + y, LoopEntry); loop invariant pilat: \at(x, LoopEntry) <= x; loop invariant pilat: x <= n || x == \at(x, LoopEntry); loop assigns pilat: x, y; loop variant pilat: n - x; */ while (x < n) x++, y--;
  switch (n) { case 1: /*@ loop invariant pilat: x + y == \at(x + y, LoopEntry); loop invariant pilat: y <= \at(y, LoopEntry); loop invariant pilat: -1 <= y || y == \at(y, LoopEntry); loop assigns pilat: x, y; loop variant pilat: y; */ while (y > 0) y -= 2, x += 2; }
  //@ assert x + y == \at(x + y, Pre);
  const char *text = "while (1) { /*@ not a loop */ }"; // for (;;)
#if 0
  while (n) n--;
#endif
  REPEAT(i, n) x += 2;
  SWAP(x, y);
  return x + y + (text != 0);
}
