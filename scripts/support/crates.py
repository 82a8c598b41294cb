"""Real C projects, fetched through the crates that bundle them."""

from dataclasses import dataclass
from pathlib import Path

from support.commands import run


@dataclass(frozen=True)
class Project:
    name: str
    crate: str
    version: str
    folder: str
    pattern: str = "*.c"
    defines: tuple[str, ...] = ()


PROJECTS = [
    Project("zlib", "libz-sys", "1.1.33", "src/zlib", defines=("-DZ_HAVE_UNISTD_H",)),
    Project("bzip2", "bzip2-sys", "0.1.13", "bzip2-1.0.8"),
    Project("lua", "lua-src", "551.1.1", "lua-5.4.9"),
    Project("zstd", "zstd-sys", "2.2.0", "zstd/lib", "**/*.c", ("-DZSTD_NO_INTRINSICS",)),
    # Frama-C rejects SQLite's 128-bit arithmetic and its table of system calls.
    Project(
        "sqlite",
        "libsqlite3-sys",
        "0.41.0",
        "sqlite3",
        "sqlite3.c",
        ("-DSQLITE_DISABLE_INTRINSIC", "-DSQLITE_OS_OTHER"),
    ),
]


def write_crate(folder: Path, dependencies: list[str]) -> None:
    """An empty crate that exists to make cargo fetch or build its dependencies."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "lib.rs").touch()
    head = '[workspace]\n[package]\nname = "corpus"\nversion = "0.0.0"\nedition = "2021"\n'
    manifest = f'{head}[lib]\npath = "lib.rs"\n[dependencies]\n' + "\n".join(dependencies)
    (folder / "Cargo.toml").write_text(manifest + "\n")


def fetch(folder: Path) -> Path:
    crates = folder / "crates"
    dependency = '{0.crate} = {{ version = "={0.version}", default-features = false }}'
    write_crate(folder / "fetch", [dependency.format(project) for project in PROJECTS])
    run("cargo", "vendor", "--quiet", crates, cwd=folder / "fetch")
    return crates
