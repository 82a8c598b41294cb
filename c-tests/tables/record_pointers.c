// Pointers that step over structures, up to an end that is or is not a whole number of them away.
struct job { int state; int owner; };
struct queue { int count; struct job *jobs; };

/*@ requires n >= 0; assigns jobs[0 .. n - 1].owner; */
void to_an_end(struct job *jobs, int n) {
  struct job *end = jobs + n;
  for (struct job *job = jobs; job < end; job++)
    job->owner = 0;
}

/*@ requires n >= 0; assigns jobs[0 .. n - 1].owner; */
void backwards(struct job *jobs, int n) {
  struct job *job = jobs + n;
  while (job > jobs) {
    job--;
    job->owner = 0;
  }
}

/*@ requires n >= 0; assigns \nothing; ensures -1 <= \result < n; */
long find(const struct job *jobs, int n, int owner) {
  for (const struct job *job = jobs; job != jobs + n; job++)
    if (job->owner == owner) return job - jobs;
  return -1;
}

/*@ requires \base_addr(job) == \base_addr(end); */
void unrelated_end(struct job *job, struct job *end) {
  for (; job < end; job++)
    job->state = 0;
}

struct job table[10];

void named_table(void) {
  for (struct job *job = table; job < table + 10; job++)
    job->state = 0;
}
