"""Count the clauses of a project that pilat-c cannot read in full.

pilat-c reads only the annotations that a loop depends on. So each file is flattened with its
headers, each prototype that has a contract is given a body, and each body is given a loop.
"""

import json
import re
from collections import Counter
from pathlib import Path

from support.commands import run
from support.judge import COMMENT_OR_STRING, write

CLAUSE = re.compile(r"\b(?:requires|ensures|assert|loop\s+invariant|loop\s+assigns)\b[^;]*;")
# A contract, and the heading of its function up to the `;` or `{` that follows.
HEADING = re.compile(
    r"(/\*@(?:(?!\*/).)*\*/\s*)^(?:extern |static |inline )*([\w\s*]+?)\b(\w+)\s*"
    r"(\((?:[^;{}()]|\([^;{}()]*\))*\))[^;{}]*([;{])",
    re.DOTALL | re.MULTILINE,
)
LOOP = "for (int one_turn = 0; one_turn < 1; one_turn++);"
REMARK = re.compile(r"on line (\d+) (?:is not used|does not guide the search) in full, because (.*)")


def with_loops(source: str) -> str:
    defined = {it[3] for it in HEADING.finditer(source) if it[5] == "{"}

    def with_loop(heading: re.Match[str]) -> str:
        contract, result, name, parameters, end = heading.groups()
        if end == "{":
            return f"{heading[0]} {LOOP}"
        if name in defined:
            return heading[0]
        defined.add(name)
        leave = "" if result.strip() == "void" else f"extern {result} any_{name}; return any_{name};"
        return f"{contract}{result}{name}{parameters} {{ {LOOP} {leave} }}"

    return HEADING.sub(with_loop, source)


def clauses(source: str) -> dict[int, str]:
    """The text of the clause that starts on each line."""
    found = {}
    line, position = 1, 0
    for comment in COMMENT_OR_STRING.finditer(source):
        if comment[0][1:3] in ("*@", "/@"):
            for clause in CLAUSE.finditer(source, comment.start(), comment.end()):
                line += source.count("\n", position, clause.start())
                position = clause.start()
                found[line] = " ".join(clause[0].split())
    return found


def count(tool: Path, files: list[Path], flags: list[str], folder: Path) -> str:
    """Clauses with the same text count once, since many files share a header."""
    seen: set[str] = set()
    unread: dict[str, str] = {}
    for file in files:
        flat = run("gcc", "-E", "-C", "-dD", "-P", "-D__FRAMAC__", *flags, file)
        source = with_loops(flat.decode("latin-1"))
        write(folder / file.name, source)
        options = ["--no-config", "--quiet", "--format=json", "--infer=bounds"]
        [report] = json.loads(run(tool, "report", *options, folder / file.name))["files"]
        by_line = clauses(source)
        seen.update(by_line.values())
        for gap in (gap for loop in report["loops"] for gap in loop["gaps"]):
            if (remark := REMARK.search(gap["message"])) and int(remark[1]) in by_line:
                unread[by_line[int(remark[1])]] = remark[2]
    for reason, number in Counter(unread.values()).most_common(8):
        print(f"{number:6} because {reason}")
    return f"{len(unread)} of {len(seen)} clauses unread, {len(unread) / len(seen):.1%}"
