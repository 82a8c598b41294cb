// A pointer steps over structures, with no counter beside it.
struct job { int state; int owner; };

/*@ requires n >= 0 && \valid(jobs + (0 .. n - 1));
    assigns jobs[0 .. n - 1].state; */
void cancel_all(struct job *jobs, int n) {
  /*@ loop invariant pilat: job == jobs + (job - jobs);
      loop invariant pilat: jobs <= job <= jobs + n;
      loop invariant pilat: \forall integer k; 0 <= k < job - jobs ==> jobs[k].state == 0;
      loop assigns pilat: job, jobs[0 .. n - 1].state;
      loop variant pilat: n - (job - jobs); */
  for (struct job *job = jobs; job != jobs + n; job++)
    job->state = 0;
}
