/* What instrumented functions call. It includes no header, as they come preprocessed. */

#define PILAT_IS_ARRAY(x) !__builtin_types_compatible_p(__typeof__(x), __typeof__(0, x))

/* Two arguments: the size and type code of an object, and its address. */
#define PILAT_OBJECT(x) \
  (long)(sizeof(x) << 8 | _Generic((x), PILAT_TYPES) | PILAT_ARRAY * PILAT_IS_ARRAY(x)), (void *)&(x)

/* An index within an array, or near a pointer. GCC 12's own check misses `a[i] += 1`. */
#define PILAT_INDEX(x, index) \
  pilat_within(index, PILAT_IS_ARRAY(x) ? 0 : -256, PILAT_IS_ARRAY(x) ? sizeof(x) / sizeof *(x) : 256)

/* A pointer that is about to be followed. A function's own array must be named `local`. */
#define PILAT_CELL(pointer) ((__typeof__(pointer))pilat_cell(pointer, local))
static int *const local = 0;

enum { PILAT_LENGTH = 16 };

/* The gaps keep a pointer that leaves one array from reaching the next. */
static struct {
  int gap1[1024], first[PILAT_LENGTH], gap2[1024], second[PILAT_LENGTH], gap3[1024];
  struct pair pair;
} pilat_heap;

static void pilat_mark(int event, int probe);
static void pilat_record(int event, int probe, ...);
static void *pilat_cell(const void *pointer, const int *own_array);
static long pilat_within(__int128 index, long first, long end);
