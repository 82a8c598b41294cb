/* In Frama-C's library these are functions. glibc's macros name a member that Frama-C lacks. */
#if defined FD_SET && !defined __pilat_saw_FD_SET
#define __pilat_saw_FD_SET
#undef FD_CLR
#undef FD_ISSET
#undef FD_SET
#undef FD_ZERO
/*@ assigns *descriptors; */
void FD_CLR(int descriptor, fd_set *descriptors);
/*@ assigns \nothing; */
int FD_ISSET(int descriptor, const fd_set *descriptors);
/*@ assigns *descriptors; */
void FD_SET(int descriptor, fd_set *descriptors);
/*@ assigns *descriptors; */
void FD_ZERO(fd_set *descriptors);
#define FD_CLR FD_CLR
#define FD_ISSET FD_ISSET
#define FD_SET FD_SET
#define FD_ZERO FD_ZERO
#endif
