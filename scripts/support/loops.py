"""Generated loops of any size, each with the number of equalities that it must get."""

from dataclasses import dataclass, replace

Matrix = list[list[int]]


@dataclass(frozen=True)
class Loop:
    """A loop over `x0, x1, ...`, which start from unknown values.

    Each of these stays on a curve, so it has one independent equality fewer than variables.
    """

    size: int
    # Groups of assignments, each a variable and its new value. Other names are temporaries.
    body: list[list[tuple[str, str]]]
    # Whether each group is under an unknown condition of its own.
    branches: bool = False

    @property
    def variables(self) -> list[str]:
        return [f"x{index}" for index in range(self.size)]

    def function(self, name: str) -> str:
        variables = self.variables
        parameters = [f"long {it}" for it in variables] + ["const int *taken"] * self.branches
        lines = [f"long {name}({', '.join(parameters)}) {{", "  while (x0 < 1000000) {"]
        for index, group in enumerate(self.body):
            statements = " ".join(
                f"{'' if target in variables else 'long '}{target} = {value};"
                for target, value in group
            )
            guarded = f"if (taken[{index}]) {{ {statements} }}"
            lines.append(f"    {guarded if self.branches else statements}")
        return "\n".join([*lines, "  }", "  return x0;", "}", ""])


def chain(size: int) -> Loop:
    addends = ["1", *(f"x{index}" for index in range(size - 1))]
    return Loop(size, [[(f"x{index}", f"x{index} + {it}")] for index, it in enumerate(addends)])


def dense(size: int) -> Loop:
    """The chain in another basis, in which each variable depends on all of them."""
    span = range(size)

    def product(a: Matrix, b: Matrix) -> Matrix:
        return [[sum(a[i][k] * b[k][j] for k in span) for j in span] for i in span]

    # The chain's own matrix is the lower triangle of ones, and it adds 1 to every variable.
    update = [[int(j <= i) for j in span] for i in span]
    basis = [[2 ** (j - i) if j >= i else 0 for j in span] for i in span]
    inverse = [[{0: 1, 1: -2}.get(j - i, 0) for j in span] for i in span]
    rows = product(product(basis, update), inverse)
    body = [
        [(f"t{i}", " + ".join([*(f"{rows[i][j]}*x{j}" for j in span), str(sum(basis[i]))]))]
        for i in span
    ]
    return Loop(size, [*body, [(f"x{i}", f"t{i}") for i in span]])


def functions(count: int) -> list[Loop]:
    """No two are alike, so that no result can be reused."""
    return [Loop(2, [[("x0", "x0 + 1"), ("x1", f"x1 + {it + 1}*x0")]]) for it in range(count)]


def statements(count: int) -> list[Loop]:
    return [replace(chain(2), body=chain(2).body * (count // 2))]


def branches(count: int) -> list[Loop]:
    body = [[("x0", f"x0 + {it + 1}"), ("x1", f"x1 - {2 * it + 2}")] for it in range(count)]
    return [Loop(2, body, branches=True)]


def variables(count: int) -> list[Loop]:
    return [Loop(count, [[(f"x{it}", f"x{it} + {it + 1}")] for it in range(count)])]
