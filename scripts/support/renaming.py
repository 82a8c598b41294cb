"""Give each predicate, logic function and variable of ACSL by Example a name that means nothing."""

import re
from pathlib import Path

from support.judge import read, write

DEFINED = re.compile(r"\b(?:predicate|inductive|lemma|logic\s+\w+)\s+(\w+)")
VARIABLE = re.compile(r"\b(?:value_type|size_type|integer|int|bool)\b[\s*]*([a-z]\w*)\s*[,;=)\[]")
# A directive and a word that follows a backslash are matched too, so that they stay whole.
WORD = re.compile(r"^\s*#\s*include.*|\\?\b\w+", re.MULTILINE)
KEYWORDS = {"const", "int"}


def renamed(text: str, names: dict[str, str]) -> str:
    return WORD.sub(lambda word: names.get(word[0], word[0]), text)


def write_renamed(root: Path, copy: Path) -> dict[str, str]:
    """Copies the sources below `root`. Returns the old name for each new one."""
    files = [it for it in sorted(root.rglob("*")) if it.suffix in (".c", ".h", ".acsl")]
    texts = {file: read(file) for file in files}
    found = {name for text in texts.values() for name in DEFINED.findall(text)}
    found |= {name for text in texts.values() for name in VARIABLE.findall(text)}
    # The new names sort in the opposite order, in case the order of names matters.
    names = {name: f"w{999 - at}" for at, name in enumerate(sorted(found - KEYWORDS))}
    for file, text in texts.items():
        write(copy / file.relative_to(root), renamed(text, names))
    return {new: old for old, new in names.items()}
