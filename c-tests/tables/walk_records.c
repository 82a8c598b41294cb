// A pointer steps over structures, with no counter beside it.
struct job { int state; int owner; };

/*@ requires n >= 0 && \valid(jobs + (0 .. n - 1));
    assigns jobs[0 .. n - 1].state; */
void cancel_all(struct job *jobs, int n) {
  for (struct job *job = jobs; job != jobs + n; job++)
    job->state = 0;
}
