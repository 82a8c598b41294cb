"""Compare the goals that WP proves in ANSSI's X.509 parser with its authors' loop annotations,
with those of pilat-c, and with none."""

import json
import re
import shutil
from collections import Counter
from pathlib import Path

from support.commands import run
from support.judge import GENERATED_GOAL, bare, read, write
from support.wp import Prover

SHARED_FILES = ["x509-utils.c", "x509-common.c"]
# Without the second option, the constant tables enter every goal. The authors use it too.
WP_OPTIONS = ["-wp-rte", "-wp-no-init-const", "-wp-prop=-@lemma"]
# WP cuts an `assigns` goal into one part for each write, and a `loop assigns` is such a write.
PART = re.compile(r"_part\d+$")


def write_versions(tool: Path, sources: Path, folder: Path) -> dict[str, str]:
    """Writes `theirs`, `ours` and `none` into the folder. Returns the file of each function that
    has a loop."""
    shutil.rmtree(folder, ignore_errors=True)
    for version in ("theirs", "ours", "none"):
        shutil.copytree(sources, folder / version)
    for file in [*folder.glob("ours/*.c"), *folder.glob("none/*.c")]:
        write(file, bare(read(file)))
    files = sorted(folder.glob("ours/x509-*.c"))
    options = ["--no-config", "--whole-program", "--rte"]
    report = json.loads(run(tool, "report", "--format=json", *options, *files))
    run(tool, "annotate", "--in-place", *options, *files)

    loops = [(Path(it["path"]).name, loop) for it in report["files"] for loop in it["loops"]]
    complete = sum(None not in (loop["assigns"], loop["variant"]) for _, loop in loops)
    print(f"{complete} of {len(loops)} loops get `loop assigns` and a variant", flush=True)
    return {loop["function"]: name for name, loop in loops}


def goals_of(prover: Prover, folder: Path, file: str, function: str) -> dict[str, bool]:
    # Frama-C 25 crashes when it links the parsers of certificates and of revocation lists.
    files = [folder / name for name in dict.fromkeys([*SHARED_FILES, file])]
    goals: dict[str, bool] = {}
    for name, is_proved in prover.goals(files, [], f"-wp-fct={function}", *WP_OPTIONS).items():
        whole = PART.sub("", name)
        goals[whole] = goals.get(whole, True) and is_proved
    return goals


def compare(tool: Path, prover: Prover, sources: Path, folder: Path, only: str) -> None:
    totals: Counter[str] = Counter()
    for function, file in write_versions(tool, sources, folder).items():
        if not re.search(only, function):
            continue
        theirs, ours, none = (
            goals_of(prover, folder / version, file, function)
            for version in ("theirs", "ours", "none")
        )
        own = [name for name in theirs if not GENERATED_GOAL.search(name)]
        clauses = [name for name in ours if GENERATED_GOAL.search(name)]
        lost = [name for name in own if theirs[name] and not ours.get(name)]
        unproved = [name for name in clauses if not ours[name]]
        counts = {
            "goals": len(own),
            "proved with theirs": sum(theirs[name] for name in own),
            "with ours": sum(ours.get(name, False) for name in own),
            "with none": sum(none.get(name, False) for name in own),
            "only with theirs": len(lost),
            "goals of our clauses": len(clauses),
            "unproved": len(unproved),
        }
        totals.update(counts)
        print(function, *counts.values(), *lost, *unproved, flush=True)
    print(", ".join(f"{count} {what}" for what, count in totals.items()))
