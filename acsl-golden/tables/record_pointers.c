// Pointers that step over structures, up to an end that is or is not a whole number of them away.
struct job { int state; int owner; };
struct queue { int count; struct job *jobs; };

/*@ requires n >= 0; assigns jobs[0 .. n - 1].owner; */
void to_an_end(struct job *jobs, int n) {
  struct job *end = jobs + n;
  /*@ loop invariant pilat: job == jobs + (job - jobs);
      loop invariant pilat: jobs <= job <= end;
      loop invariant pilat: \forall integer k; 0 <= k < job - jobs ==> jobs[k].owner == 0;
      loop assigns pilat: job, jobs[0 .. end - jobs - 1].owner;
      loop variant pilat: end - job; */
  for (struct job *job = jobs; job < end; job++)
    job->owner = 0;
}

/*@ requires n >= 0; assigns jobs[0 .. n - 1].owner; */
void backwards(struct job *jobs, int n) {
  struct job *job = jobs + n;
  /*@ loop invariant pilat: job == jobs + (job - jobs);
      loop invariant pilat: jobs <= job <= jobs + n;
      loop invariant pilat: job == jobs + n || job->owner == 0;
      loop invariant pilat: \forall integer k; job - jobs <= k < n ==> jobs[k].owner == 0;
      loop assigns pilat: job, jobs[0 .. n - 1].owner;
      loop variant pilat: job - jobs; */
  while (job > jobs) {
    job--;
    job->owner = 0;
  }
}

/*@ requires n >= 0; assigns \nothing; ensures -1 <= \result < n; */
long find(const struct job *jobs, int n, int owner) {
  /*@ loop invariant pilat: job == jobs + (job - jobs);
      loop invariant pilat: jobs <= job <= jobs + n;
      loop assigns pilat: job;
      loop variant pilat: n - (job - jobs); */
  for (const struct job *job = jobs; job != jobs + n; job++)
    if (job->owner == owner) return job - jobs;
  return -1;
}

/*@ requires \base_addr(job) == \base_addr(end); */
void unrelated_end(struct job *job, struct job *end) {
  /*@ loop invariant pilat: job == \at(job, Pre) + (job - \at(job, Pre));
      loop invariant pilat: \at(job, Pre) <= job;
      loop invariant pilat: \forall integer k; 0 <= k < job - \at(job, Pre)
        ==> \at(job, Pre)[k].state == 0;
      loop assigns pilat: job, \at(job, Pre)[0 .. job - \at(job, Pre) - 1].state; */
  for (; job < end; job++)
    job->state = 0;
}

struct job table[10];

void named_table(void) {
  /*@ loop invariant pilat: job == \at(job, LoopEntry) + (job - \at(job, LoopEntry));
      loop invariant pilat: &table[0] <= job <= &table[0] + 10;
      loop assigns pilat: job, table[0 .. 9].state;
      loop variant pilat: \at(job, LoopEntry) - job + 9; */
  for (struct job *job = table; job < table + 10; job++)
    job->state = 0;
}
