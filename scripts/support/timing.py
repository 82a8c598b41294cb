"""Measure the time and peak memory of commands that take turns."""

import statistics
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from support.commands import run

# A process inherits the peak memory of the one that starts it, so Python cannot be the parent.
LAUNCHER = r"""
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

/* launch OUTPUT COMMAND...: prints the command's seconds and KiB, and stops it after 5 minutes. */
int main(int count, char **arguments) {
  FILE *output = count > 2 ? fopen(arguments[1], "w") : NULL;
  double start = now();
  pid_t child = output ? vfork() : -1;
  if (child == 0) {
    dup2(fileno(output), STDOUT_FILENO);
    alarm(300);
    execvp(arguments[2], arguments + 2);
    _exit(127);
  }
  int status;
  struct rusage usage;
  if (child < 0 || wait4(child, &status, 0, &usage) < 0) return 126;
  printf("%.9f %ld\n", now() - start, usage.ru_maxrss);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
"""

# Slow work gets fewer runs: once it has had these, it stops after this much time.
FEWEST_RUNS = 3
ENOUGH_SECONDS = 5


@dataclass(frozen=True)
class Cost:
    seconds: float
    # That of the largest process, if it is known.
    megabytes: float = 0

    def __str__(self) -> str:
        memory = f"{self.megabytes:6.1f} MB" if self.megabytes else ""
        return f"{self.seconds * 1000:9.2f} ms {memory:9}"


Work = Callable[[], Cost]


class Stopwatch:
    def __init__(self, folder: Path, runs: int) -> None:
        self.runs = runs
        self.launcher = folder / "launch"
        source = folder / "launch.c"
        source.write_text(LAUNCHER)
        run("gcc", "-O2", source, "-o", self.launcher)

    def process(self, *command: str | Path, output: Path = Path("/dev/null")) -> Work:
        def work() -> Cost:
            seconds, kibibytes = run(self.launcher, output, *command).split()
            return Cost(float(seconds), int(kibibytes) * 1024 / 1e6)

        return work

    def compare(self, *works: Work) -> list[Cost]:
        """The median time and the highest memory of each. Turns share the machine's noise."""
        samples: list[list[Cost]] = [[] for _ in works]
        for done in range(self.runs):
            spent = sum(cost.seconds for costs in samples for cost in costs)
            if done >= FEWEST_RUNS and spent > ENOUGH_SECONDS:
                break
            for work, costs in zip(works, samples, strict=True):
                costs.append(work())
        return [
            Cost(statistics.median(it.seconds for it in costs), max(it.megabytes for it in costs))
            for costs in samples
        ]
