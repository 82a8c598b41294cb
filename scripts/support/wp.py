"""Ask Frama-C WP about a file, and remember its answers between runs."""

import hashlib
import json
import re
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path

from support.commands import CheckError

GOAL = re.compile(r"\] Goal (\w+)(?: : (\w+))?")
TOTALS = re.compile(r"Proved goals:\s*(\d+) / (\d+)")
# A run that takes as long as this many goals without an answer is taken to hang.
MOST_TIMEOUTS = 400


@dataclass(frozen=True)
class Prover:
    seconds: int
    # Holds WP's answers, each under a hash of the question, and WP's own cache of single goals.
    answers: Path

    def goals(self, files: list[Path], includes: list[Path], *options: str) -> dict[str, bool]:
        """Whether each goal is proved. The headers in `includes` are taken not to change."""
        # `-iquote` puts the project's own headers ahead of Frama-C's C library.
        flags = [f"{flag}{folder}" for flag in ("-iquote", "-I") for folder in includes]
        command = ["frama-c", *map(str, files), f"-cpp-extra-args={shlex.join(flags)}", "-wp"]
        command += ["-wp-prover=z3,cvc4", "-wp-par=2", f"-wp-timeout={self.seconds}", *options]
        question = shlex.join(command).encode() + b"".join(file.read_bytes() for file in files)
        answer = self.answers / f"{hashlib.sha256(question).hexdigest()}.json"
        if not answer.exists():
            cache = self.answers / "goals"
            cache.mkdir(parents=True, exist_ok=True)
            caching = ["-wp-cache=update", f"-wp-cache-dir={cache}"]
            goals = read_goals(self.output(command + caching))
            answer.write_text(json.dumps(goals))
        return dict(json.loads(answer.read_text()))

    def output(self, command: list[str]) -> str:
        limit = MOST_TIMEOUTS * self.seconds
        try:
            done = subprocess.run(command, capture_output=True, timeout=limit, check=False)
        except subprocess.TimeoutExpired as error:
            raise CheckError(f"WP gives no answer in {limit} s") from error
        output = done.stdout.decode("latin-1")
        if done.returncode != 0:
            raise CheckError(f"Frama-C rejects the file: {' '.join(output.split())[-200:]}")
        return output


def read_goals(output: str) -> dict[str, bool]:
    if "No goal generated" in output:
        return {}
    results = [(name, result == "Valid") for name, result in GOAL.findall(output)]
    totals = TOTALS.search(output)
    failures = [name for name, is_proved in results if not is_proved]
    if not totals or len(failures) != int(totals[2]) - int(totals[1]):
        raise CheckError("WP's output cannot be read")
    return dict(results) | dict.fromkeys(failures, False)
