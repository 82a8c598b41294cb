/* What instrumented functions call. It includes no header, as they come preprocessed. */

#define PILAT_IS_ARRAY(x) \
  (__builtin_classify_type(x) == 5 && !__builtin_types_compatible_p(__typeof__(x), __typeof__(0, x)))

/* Two arguments: the size and type code of an object, and its address. */
#define PILAT_OBJECT(x) \
  (long)(sizeof(x) << 8 | _Generic((x), PILAT_TYPES) | PILAT_ARRAY * PILAT_IS_ARRAY(x)), (void *)&(x)

/* A pointer that is about to be followed, and must be within an array. */
#define PILAT_CELL(pointer) ((__typeof__(0, pointer))pilat_cell(pointer))

/* `x[index]`, which must be within the array. GCC 12's own check misses `a[i] += 1`. */
#define PILAT_ELEMENT(x, index) \
  (*(__typeof__(0, x))pilat_element(x, index, sizeof *(x), PILAT_IS_ARRAY(x) ? sizeof(x) : 0))

static void pilat_mark(int event, int probe);
static void pilat_record(int event, int probe, ...);
static void pilat_register(long shape, void *address);
static long pilat_distance(__int128 elements);
static void *pilat_cell(const volatile void *pointer);
static void *pilat_element(const volatile void *first, __int128 index, long step, long array_size);

/* What pointer arguments may point into, besides the program's own variables. The alignment leaves
   gaps, which keep a pointer that leaves one array from reaching the next. */
#define PILAT_APART __attribute__((aligned(8192)))
static int pilat_first[16] PILAT_APART, pilat_second[16] PILAT_APART;
static struct pair pilat_pair PILAT_APART;
