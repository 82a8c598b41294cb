"""Take a program's loop annotations away, let pilat-c write its own, and judge them with WP."""

import re
from dataclasses import dataclass
from pathlib import Path

from support.commands import CheckError, run
from support.wp import Prover

COMMENT_OR_STRING = re.compile(
    r""""(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|/\*.*?\*/|//[^\n]*""", re.DOTALL
)
LOOP_ANNOTATION = re.compile(
    r"/[*/]@(?:[\s@]|//[^\n]*\n)*(?:for [\w, ]+:[\s@]*)?(?:check |admit )?loop\s"
)
REMOVED = re.compile(r"^[ \t]*\0[ \t]*\r?\n|\0", re.MULTILINE)
LOOP = re.compile(r"\b(?:for|while)\s*\(")
GENERATED_GOAL = re.compile(r"_loop_(invariant|assigns|variant)|_pilat")


@dataclass(frozen=True)
class Rules:
    """How the programs of one set are judged."""

    includes: tuple[Path, ...] = ()
    options: tuple[str, ...] = ()
    keeps_annotations: bool = False
    needs_variants: bool = False


@dataclass(frozen=True)
class Verdict:
    # `proved`; `weak` if only goals of the program are open; `UNPROVED` if a loop's clause is; or
    # `ERROR`.
    word: str
    detail: str = ""


def read(file: Path) -> str:
    return file.read_bytes().decode("latin-1")


def write(file: Path, text: str) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(text.encode("latin-1"))


def bare(source: str) -> str:
    """The program without its loop annotations."""
    marked = COMMENT_OR_STRING.sub(
        lambda comment: "\0" if LOOP_ANNOTATION.match(comment[0]) else comment[0], source
    )
    return REMOVED.sub("", marked)


def judge(tool: Path, prover: Prover, rules: Rules, program: Path, copy: Path) -> Verdict:
    """The annotated program is left in `copy`."""
    original = read(program)
    source = original if rules.keeps_annotations else bare(original)
    write(copy, source)
    includes = [program.parent, *rules.includes]
    options = ["--no-config", *rules.options, *(f"-I{folder}" for folder in includes)]
    try:
        run(tool, "annotate", "--in-place", *options, copy)
        annotated = read(copy)
        if run(tool, "strip", copy).decode("latin-1") != source:
            raise CheckError("strip does not restore the program")
        # The user's lemmas do not depend on loop annotations, so they are taken as proved.
        lemmas = [] if re.search(r"lemma\s+pilat", annotated) else ["-wp-prop=-@lemma"]
        goals = prover.goals([copy], includes, "-wp-split", *lemmas)
    except CheckError as error:
        return Verdict("ERROR", str(error))

    failures = [name for name, is_proved in goals.items() if not is_proved]
    if clauses := [name for name in failures if GENERATED_GOAL.search(name)]:
        return Verdict("UNPROVED", " ".join(clauses))
    if failures:
        return Verdict("weak", " ".join(failures))
    loops = len(LOOP.findall(COMMENT_OR_STRING.sub(" ", source)))
    variants = loops if rules.needs_variants else original.count("loop variant")
    if annotated.count("loop variant") < variants:
        return Verdict("weak", "a loop has no variant")
    return Verdict("proved")
