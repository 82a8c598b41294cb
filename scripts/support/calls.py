"""Programs whose loops call helpers that have no contract. Each is a list of the texts of files."""


def caller(name: str, helper: str) -> str:
    return f"void {name}(int *a, int n) {{ for (int i = 0; i < n; i++) {helper}(a + i); }}\n"


def many_files(count: int) -> list[str]:
    """Each file has a helper, and a loop that calls the helper of the next file."""
    files = []
    for at in range(count):
        callee = f"clear{(at + 1) % count}"
        helper = f"void clear{at}(int *p) {{ *p = 0; }}\n"
        files.append(f"void {callee}(int *p);\n{helper}{caller(f'fill{at}', callee)}")
    return files


def deep_chain(depth: int) -> list[str]:
    """One loop calls a helper that calls the next, down to the one that writes."""
    helpers = ["void step0(int *p) { *p = 0; }\n"]
    helpers += [f"void step{at}(int *p) {{ step{at - 1}(p); }}\n" for at in range(1, depth)]
    return ["".join(helpers) + caller("fill", f"step{depth - 1}")]
