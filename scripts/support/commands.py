"""Run other programs, and build ours."""

import subprocess
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]


class CheckError(Exception):
    """A command or a comparison failed."""


def run(*command: str | Path, cwd: Path | None = None, env: dict[str, str] | None = None) -> bytes:
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, check=False)
    if done.returncode != 0:
        said = " ".join((done.stdout + done.stderr).decode(errors="replace").split())
        name = f"{Path(command[0]).name} {command[1]}"
        raise CheckError(f"`{name}` exits with {done.returncode}: {said[-600:]}")
    return done.stdout


def build_tool() -> Path:
    target = REPOSITORY / "target"
    run("cargo", "build", "--release", "--target-dir", target, cwd=REPOSITORY)
    return target / "release/pilat-c"
