"""The paper's method on a dense matrix, with FLINT's exact linear algebra."""

import importlib
import importlib.util
import sys
import time
from functools import reduce
from itertools import accumulate, combinations_with_replacement
from operator import mul
from pathlib import Path
from types import ModuleType

from support.commands import run
from support.timing import Cost, Work


def load_flint(folder: Path) -> ModuleType:
    """Installs python-flint into `folder` if Python cannot find it."""
    sys.path.append(str(folder))
    if importlib.util.find_spec("flint") is None:
        run(sys.executable, "-m", "pip", "install", "--target", folder, "python-flint>=0.7")
        importlib.invalidate_caches()
    return importlib.import_module("flint")


def chain_nullspace(flint: ModuleType, size: int, degree: int) -> Work:
    """Finds the polynomials that the chain leaves unchanged. Building the matrix is not timed."""
    ring = flint.fmpz_mpoly_ctx.get(("x", size), "lex")
    before = [ring.constant(1), *ring.gens()]
    after = list(accumulate(before))
    choices = list(combinations_with_replacement(range(size + 1), degree))
    monomials = [reduce(mul, (before[it] for it in choice)) for choice in choices]
    row_of = {monomial.monoms()[0]: row for row, monomial in enumerate(monomials)}
    matrix = flint.fmpz_mat(len(choices), len(choices))
    for column, (choice, monomial) in enumerate(zip(choices, monomials, strict=True)):
        change = reduce(mul, (after[it] for it in choice)) - monomial
        for exponents, coefficient in change.terms():
            matrix[row_of[exponents], column] = coefficient

    def work() -> Cost:
        start = time.perf_counter()
        matrix.nullspace()
        return Cost(time.perf_counter() - start)

    return work
