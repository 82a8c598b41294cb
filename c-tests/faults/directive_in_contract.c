// Right: the preconditions under `#if 0` are not assumed, and `g` may be written.
int g, h;
/*@ assigns h;
#if 2 > 1
    assigns g;
#endif
*/
void touch(void);

/*@ requires n < 100;
#if 0
    requires n > 1;
    requires n > 0;
#endif
*/
void f(int n) {
  g = 0;
  for (int i = 0; i < n; i++) {
    touch();
    g++;
  }
}
