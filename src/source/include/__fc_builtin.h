/* Stands in for Frama-C's header of this name, so that annotating needs no Frama-C.
   It says of each function only what that function writes. */
#ifndef __PILAT_FC_BUILTIN
#define __PILAT_FC_BUILTIN

typedef __SIZE_TYPE__ size_t;

extern volatile int Frama_C_entropy_source;

/*@ assigns p[0 .. l - 1], Frama_C_entropy_source; */
void Frama_C_make_unknown(char *p, size_t l);

/*@ assigns Frama_C_entropy_source; */
int Frama_C_nondet(int a, int b);
/*@ assigns Frama_C_entropy_source; */
void *Frama_C_nondet_ptr(void *a, void *b);
/*@ assigns Frama_C_entropy_source; */
int Frama_C_interval(int a, int b);
/*@ assigns Frama_C_entropy_source; */
int Frama_C_interval_split(int a, int b);
/*@ assigns Frama_C_entropy_source; */
char Frama_C_char_interval(char a, char b);
/*@ assigns Frama_C_entropy_source; */
unsigned char Frama_C_unsigned_char_interval(unsigned char a, unsigned char b);
/*@ assigns Frama_C_entropy_source; */
short Frama_C_short_interval(short a, short b);
/*@ assigns Frama_C_entropy_source; */
unsigned short Frama_C_unsigned_short_interval(unsigned short a, unsigned short b);
/*@ assigns Frama_C_entropy_source; */
int Frama_C_int_interval(int a, int b);
/*@ assigns Frama_C_entropy_source; */
unsigned Frama_C_unsigned_int_interval(unsigned a, unsigned b);
/*@ assigns Frama_C_entropy_source; */
long Frama_C_long_interval(long a, long b);
/*@ assigns Frama_C_entropy_source; */
unsigned long Frama_C_unsigned_long_interval(unsigned long a, unsigned long b);
/*@ assigns Frama_C_entropy_source; */
long long Frama_C_long_long_interval(long long a, long long b);
/*@ assigns Frama_C_entropy_source; */
unsigned long long Frama_C_unsigned_long_long_interval(unsigned long long a, unsigned long long b);
/*@ assigns Frama_C_entropy_source; */
size_t Frama_C_size_t_interval(size_t a, size_t b);
/*@ assigns Frama_C_entropy_source; */
float Frama_C_float_interval(float a, float b);
/*@ assigns Frama_C_entropy_source; */
double Frama_C_double_interval(double a, double b);
/*@ assigns Frama_C_entropy_source; */
double Frama_C_real_interval_as_double(double a, double b);

/*@ assigns \nothing; */
void Frama_C_abort(void) __attribute__((noreturn));
/*@ assigns \nothing; */
size_t Frama_C_offset(const void *p);
/*@ assigns \nothing; */
long long Frama_C_abstract_cardinal(long long i);
/*@ assigns \nothing; */
long long Frama_C_abstract_max(long long i);
/*@ assigns \nothing; */
long long Frama_C_abstract_min(long long i);

void *Frama_C_malloc_fresh(size_t size);

#endif
