/* Random arguments, the trace on standard output, and the end of a run at undefined behaviour.

   An event is a letter and a 32-bit probe number. Those of pilat_record go on with each object's
   size and type code (32 bits), address (64 bits) and bytes, and end in 32 bits of zero. */

long pilat_write(int, const void *, unsigned long) __asm__("write");
void *pilat_signal(int, void (*)(int)) __asm__("sysv_signal");

enum { PILAT_INT = 1, PILAT_PAIR, PILAT_ROW, PILAT_BOOL, PILAT_CHAR, PILAT_NODE, PILAT_BOX, PILAT_INTS };
enum { PILAT_ARRAY_OF = PILAT_ARRAY | PILAT_POINTER, PILAT_FUEL = 90, PILAT_DEEPEST = 16 };
enum { PILAT_SIGILL = 4, PILAT_SIGFPE = 8, PILAT_SIGSEGV = 11 };

/* What the arrays of a run are like, so that preconditions hold and searches succeed now and then. */
static enum { PILAT_MIXED, PILAT_SORTED, PILAT_FEW_VALUES, PILAT_SMALL, PILAT_CONSTANT } pilat_mood;

struct pilat_object { long shape; char *address; };

/* The global variables, and after them the local arrays that this run has declared. */
static struct pilat_object pilat_objects[1024];
static int pilat_global_count, pilat_object_count;

/* For each function under way, the locals that its last probe saw. A callee may reach them. */
static struct { int count; struct pilat_object locals[128]; } pilat_frames[PILAT_DEEPEST];
static int pilat_depth;

static int pilat_fuel, pilat_wants_extremes, pilat_has_trapped;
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

/* The sanitizer traps. sysv_signal leaves the signal unblocked, but must be called anew. A second
   trap before the next run means that an unchecked write has destroyed the stack. */
static void pilat_on_trap(int number) {
  if (pilat_has_trapped++)
    __builtin_abort();
  pilat_signal(number, pilat_on_trap);
  pilat_mark('U', 0);
  pilat_end_run();
}

static void pilat_mark(int event, int probe) {
  pilat_put(&event, 1);
  pilat_put(&probe, 4);
}

static void pilat_put_object(struct pilat_object object) {
  pilat_put(&object.shape, 4);
  pilat_put(&object.address, 8);
  pilat_put(object.address, object.shape >> 8);
}

static void pilat_record(int event, int probe, ...) {
  __builtin_va_list objects;
  struct pilat_object object;
  if (event == 'H' && pilat_fuel-- == 0 || event == 'P' && ++pilat_depth == PILAT_DEEPEST)
    pilat_end_run();
  pilat_mark(event, probe);
  pilat_frames[pilat_depth].count = 0;
  __builtin_va_start(objects, probe);
  while ((object.shape = __builtin_va_arg(objects, long))) {
    object.address = __builtin_va_arg(objects, char *);
    pilat_put_object(object);
    if (object.address > (char *)&object)
      pilat_frames[pilat_depth].locals[pilat_frames[pilat_depth].count++] = object;
  }
  __builtin_va_end(objects);
  for (int depth = 1; depth < pilat_depth; depth++)
    for (int i = 0; i < pilat_frames[depth].count; i++)
      pilat_put_object(pilat_frames[depth].locals[i]);
  pilat_put(&object.shape, 4);
  pilat_depth -= event == 'X';
}

static void pilat_register(long shape, void *address) {
  if (pilat_object_count == sizeof pilat_objects / sizeof *pilat_objects)
    pilat_end_run();
  pilat_objects[pilat_object_count++] = (struct pilat_object){shape, address};
}

static void *pilat_cell(const volatile void *pointer) {
  for (int i = 0; i < pilat_object_count; i++) {
    unsigned long offset = (char *)pointer - pilat_objects[i].address;
    if (pilat_objects[i].shape & PILAT_ARRAY && offset < pilat_objects[i].shape >> 8)
      return (void *)pointer;
  }
  __builtin_trap();
}

/* No array is so long, so a pointer that is displaced further has left its object. */
static long pilat_distance(__int128 elements) {
  if (elements < -256 || elements >= 256)
    __builtin_trap();
  return elements;
}

static void *pilat_element(const volatile void *first, __int128 index, long step, long array_size) {
  if (array_size && (index < 0 || index >= array_size / step))
    __builtin_trap();
  char *element = (char *)first + pilat_distance(index) * step;
  return array_size ? element : pilat_cell(element);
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

static long pilat_cell_value(long previous) {
  switch (pilat_mood) {
  case PILAT_SORTED: return previous + pilat_below(3);
  case PILAT_FEW_VALUES: return pilat_below(3);
  case PILAT_SMALL: return pilat_below(10);
  case PILAT_CONSTANT: return pilat_below(12) ? previous : pilat_below(3);
  default: return pilat_integer();
  }
}

static const long pilat_sizes[] = {0, PILAT_SIZES};

/* A record, or a cell near the start of an array. With may_be_scalar, any int will do. Where the
   program has no array of the type, the pointer goes into one of int. */
static void *pilat_target(int wanted, int may_be_scalar) {
  for (int tries = 0;; tries++) {
    struct pilat_object object = pilat_objects[pilat_below(pilat_global_count)];
    int code = object.shape & 255;
    if (code == (wanted | PILAT_ARRAY_OF))
      return object.address + pilat_below(wanted == PILAT_INTS ? 2 : 4) * pilat_sizes[wanted];
    if (code == wanted && (may_be_scalar || wanted == PILAT_PAIR || wanted == PILAT_BOX))
      return object.address;
    if (code == PILAT_PAIR && wanted == PILAT_INT && may_be_scalar)
      return object.address + pilat_below(2) * sizeof(int);
    if (tries == 200)
      wanted = PILAT_INT;
  }
}

static void pilat_draw(long shape, void *address, int may_be_scalar);

static void pilat_draw_cells(int code, char *first, long count) {
  long step = pilat_sizes[code], value = pilat_below(4) - 1;
  for (long i = 0; i < count; i++) {
    char *cell = first + i * step;
    value = pilat_cell_value(value);
    if (code == PILAT_INTS) {
      pilat_draw(8 << 8 | PILAT_INT | PILAT_POINTER, cell, 0);
    } else if (code == PILAT_NODE) {
      /* A list runs forwards through its array, and so it ends. */
      long next = i + 1 + pilat_below(2);
      *(struct node *)cell = (struct node){next < count ? (struct node *)first + next : 0, value};
    } else if (code == PILAT_CHAR) {
      *cell = i == count - 1 || pilat_below(7) == 0 ? 0 : value & 1 ? value : 'a' + value % 3;
    } else {
      __builtin_memcpy(cell, &value, step);
    }
  }
}

static void pilat_draw(long shape, void *address, int may_be_scalar) {
  long size = shape >> 8, code = shape & 255, base = code % PILAT_POINTER, value;
  if (code == PILAT_POINTER + base)
    value = (long)pilat_target(base, may_be_scalar);
  else if (base == PILAT_PAIR || base == PILAT_ROW || base == PILAT_BOX)
    return pilat_draw_cells(PILAT_INT, address, size / sizeof(int));
  else if (base && (code & PILAT_ARRAY || base == PILAT_NODE))
    return pilat_draw_cells(base, address, size / pilat_sizes[base]);
  else
    value = code == PILAT_BOOL ? pilat_below(2) : pilat_integer();
  if (base)
    __builtin_memcpy(address, &value, size);
  else
    __builtin_memset(address, 0, size);
}

static void pilat_start(void) {
  pilat_signal(PILAT_SIGILL, pilat_on_trap);
  pilat_signal(PILAT_SIGFPE, pilat_on_trap);
  pilat_signal(PILAT_SIGSEGV, pilat_on_trap);
  pilat_global_count = pilat_object_count;
}

static void pilat_run(const char *name, void (*call)(void), int runs) {
  for (pilat_random_state = 0; *name; name++)
    pilat_random_state = 131 * pilat_random_state + *name;
  for (volatile int run = 0; run < runs; run++) {
    pilat_wants_extremes = run % 4 == 3;
    pilat_mood = run % 2 ? PILAT_MIXED : 1 + run / 2 % 4;
    pilat_fuel = PILAT_FUEL;
    pilat_depth = pilat_has_trapped = 0;
    pilat_object_count = pilat_global_count;
    for (int i = 0; i < pilat_global_count; i++)
      pilat_draw(pilat_objects[i].shape, pilat_objects[i].address, 1);
    pilat_mark('R', 0);
    if (__builtin_setjmp(pilat_run_start) == 0)
      call();
  }
}
