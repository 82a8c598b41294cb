/* Random arguments, the trace on standard output, and the end of a run at undefined behaviour.

   An event is a letter and a 32-bit probe number. Those of pilat_record go on with each object's
   size and type code (32 bits), address (64 bits) and bytes. */

long pilat_write(int, const void *, unsigned long) __asm__("write");
void *pilat_signal(int, void (*)(int)) __asm__("sysv_signal");

enum { PILAT_INT = 1, PILAT_PAIR = 2, PILAT_BOOL = 4, PILAT_FUEL = 90 };
enum { PILAT_SIGILL = 4, PILAT_SIGFPE = 8 };

static struct { long shape; char *address; } pilat_globals[256];
static int pilat_global_count, pilat_fuel, pilat_wants_extremes;
static unsigned long pilat_random_state, pilat_buffered;
static char pilat_buffer[1 << 20];
static void *pilat_run_start[5];

static int pilat_flush(void) {
  int failed = pilat_write(1, pilat_buffer, pilat_buffered) != pilat_buffered;
  pilat_buffered = 0;
  return failed;
}

static void pilat_put(const void *bytes, unsigned long count) {
  if (pilat_buffered + count > sizeof pilat_buffer && pilat_flush())
    __builtin_abort();
  __builtin_memcpy(pilat_buffer + pilat_buffered, bytes, count);
  pilat_buffered += count;
}

static void pilat_end_run(void) { __builtin_longjmp(pilat_run_start, 1); }

/* The sanitizer traps. sysv_signal leaves the signal unblocked, but must be called anew. */
static void pilat_on_trap(int number) {
  pilat_signal(number, pilat_on_trap);
  pilat_mark('U', 0);
  pilat_end_run();
}

static void pilat_mark(int event, int probe) {
  pilat_put(&event, 1);
  pilat_put(&probe, 4);
}

static void pilat_record(int event, int probe, ...) {
  __builtin_va_list objects;
  if (event == 'H' && pilat_fuel-- == 0)
    pilat_end_run();
  pilat_mark(event, probe);
  __builtin_va_start(objects, probe);
  for (long shape; (shape = __builtin_va_arg(objects, long));) {
    void *address = __builtin_va_arg(objects, void *);
    pilat_put(&shape, 4);
    pilat_put(&address, 8);
    pilat_put(address, shape >> 8);
  }
  __builtin_va_end(objects);
}

static int pilat_is_array(int global) {
  return (pilat_globals[global].shape & 255) == (PILAT_INT | PILAT_POINTER | PILAT_ARRAY);
}

static void *pilat_cell(const void *pointer, const int *own_array) {
  unsigned long address = (unsigned long)pointer;
  int is_valid = own_array && address - (unsigned long)own_array < sizeof(int[PILAT_LENGTH]);
  for (int i = 0; i < pilat_global_count; i++)
    is_valid |= pilat_is_array(i) &&
                address - (unsigned long)pilat_globals[i].address < pilat_globals[i].shape >> 8;
  if (!is_valid)
    __builtin_trap();
  return (void *)pointer;
}

static long pilat_within(__int128 index, long first, long end) {
  if (index < first || index >= end)
    __builtin_trap();
  return index;
}

static long pilat_below(long bound) {
  pilat_random_state = pilat_random_state * 6364136223846793005UL + 1442695040888963407UL;
  return (pilat_random_state >> 33) % bound;
}

static long pilat_integer(void) {
  static const long edges[] = {0, 1L << 7, 1L << 8, 1L << 15, 1L << 16, 1L << 31, 1L << 32};
  if (pilat_wants_extremes && pilat_below(3) == 0)
    return edges[pilat_below(sizeof edges / sizeof *edges)] + pilat_below(7) - 4;
  switch (pilat_below(8)) {
  case 0: return pilat_below(81) - 40;
  case 1: case 2: return pilat_below(9) - 5;
  default: return pilat_below(9);
  }
}

/* A structure, or a cell near the start of an array. With may_be_scalar, any int will do. */
static void *pilat_target(int wants_pair, int may_be_scalar) {
  for (;;) {
    int i = pilat_below(pilat_global_count), code = pilat_globals[i].shape & 255;
    int *address = (int *)pilat_globals[i].address;
    if (wants_pair ? code == PILAT_PAIR : may_be_scalar && code == PILAT_INT)
      return address;
    if (!wants_pair && may_be_scalar && code == PILAT_PAIR)
      return address + pilat_below(2);
    if (!wants_pair && pilat_is_array(i))
      return address + pilat_below(4);
  }
}

static void pilat_draw(long shape, void *address, int may_be_scalar) {
  long size = shape >> 8, code = shape & 255, value;
  if (code == PILAT_PAIR || code & PILAT_ARRAY) {
    for (long offset = 0; offset + 4 <= size; offset += 4)
      pilat_draw(4 << 8 | PILAT_INT, (char *)address + offset, 0);
    return;
  }
  if (code & PILAT_POINTER)
    value = (long)pilat_target(code == (PILAT_PAIR | PILAT_POINTER), may_be_scalar);
  else
    value = code == PILAT_BOOL ? pilat_below(2) : pilat_integer();
  if (code)
    __builtin_memcpy(address, &value, size);
}

static void pilat_register(long shape, void *address) {
  pilat_globals[pilat_global_count].shape = shape;
  pilat_globals[pilat_global_count++].address = address;
}

static void pilat_start(void) {
  pilat_signal(PILAT_SIGILL, pilat_on_trap);
  pilat_signal(PILAT_SIGFPE, pilat_on_trap);
  pilat_register(PILAT_OBJECT(pilat_heap.first));
  pilat_register(PILAT_OBJECT(pilat_heap.second));
  pilat_register(PILAT_OBJECT(pilat_heap.pair));
}

static void pilat_run(const char *name, void (*call)(void), int runs) {
  for (pilat_random_state = 0; *name; name++)
    pilat_random_state = 131 * pilat_random_state + *name;
  for (volatile int run = 0; run < runs; run++) {
    pilat_wants_extremes = run % 4 == 3;
    pilat_fuel = PILAT_FUEL;
    for (int i = 0; i < pilat_global_count; i++)
      pilat_draw(pilat_globals[i].shape, pilat_globals[i].address, 1);
    pilat_mark('R', 0);
    if (__builtin_setjmp(pilat_run_start) == 0)
      call();
  }
}
