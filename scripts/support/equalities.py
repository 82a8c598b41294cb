"""Check the equalities printed for a generated loop, in whatever form they are written.

Each must hold when the loop runs, and the rank of their Jacobian must leave only a curve.
"""

import random
import re
from collections import ChainMap
from collections.abc import Mapping

from support.commands import CheckError
from support.loops import Loop

PRIME = 2**61 - 1
ITERATIONS = 7
CONSTANT = re.compile(r"ghost [\w ]+ (\w+) = ([^;]+);")
EQUALITY = re.compile(r"loop invariant pilat:([^;<>|&%=]+(?:==[^;<>|&%=]+)+);")
AT_ENTRY = re.compile(r"\\at\(([^,]+),\s*(?:LoopEntry|Pre)\)")
VARIABLE = re.compile(r"\bx\d+\b")
CAST = re.compile(r"\((?:integer|long|long long)\)")


def evaluate(expression: str, values: Mapping[str, int]) -> int:
    """The value of a polynomial in C or ACSL. `\\at(x0, LoopEntry)` is named `x0_at_entry`."""
    plain = AT_ENTRY.sub(lambda it: VARIABLE.sub(r"\g<0>_at_entry", f"({it[1]})"), expression)
    tokens = [")", *reversed(re.findall(r"\w+|[^\s@]", CAST.sub("", plain)))]

    def factor() -> int:
        token = tokens.pop()
        if token == "-":
            return -factor()
        if token == "(":
            return closed_sum()
        if token in values:
            return values[token]
        if number := re.fullmatch(r"(\d+)L*", token):
            return int(number[1])
        raise CheckError(f"cannot evaluate `{token}` in `{expression[:200]}`")

    def closed_sum() -> int:
        total, product = 0, factor()
        while (operator := tokens.pop()) != ")":
            if operator == "*":
                product *= factor()
            elif operator in ("+", "-"):
                total, product = total + product, factor() if operator == "+" else -factor()
            else:
                raise CheckError(f"cannot evaluate `{operator}` in `{expression[:200]}`")
        return total + product

    return closed_sum()


def rank(rows: list[list[int]]) -> int:
    pivots: dict[int, list[int]] = {}
    for row in rows:
        for column, pivot in pivots.items():
            if factor := row[column]:
                row = [(a - factor * b) % PRIME for a, b in zip(row, pivot, strict=True)]
        if leading := next((it for it in row if it), 0):
            inverse = pow(leading, -1, PRIME)
            pivots[row.index(leading)] = [it * inverse % PRIME for it in row]
    return len(pivots)


def gradient(polynomial: str, variables: list[str], values: dict[str, int]) -> list[int]:
    """At a root, `f(x + p)` is `p f'(x)` modulo `p` squared."""
    mentioned = set(re.findall(r"\w+", polynomial))
    return [
        evaluate(polynomial, ChainMap({it: values[it] + PRIME}, values)) // PRIME % PRIME
        if it in mentioned
        else 0
        for it in variables
    ]


def check_loop(loop: Loop, annotation: str) -> None:
    chance = random.Random(0)
    values = {name: chance.randrange(-(10**6), -(10**5)) for name in loop.variables}
    values |= {f"{name}_at_entry": value for name, value in values.items()}
    for name, definition in CONSTANT.findall(annotation):
        values[name] = evaluate(definition, values)
    differences = [
        f"({first}) - ({other})"
        for first, *others in (it.split("==") for it in EQUALITY.findall(annotation))
        for other in others
    ]
    for _ in range(ITERATIONS):
        for group in loop.body:
            if not loop.branches or chance.random() < 0.5:
                for target, value in group:
                    values[target] = evaluate(value, values)
    if false := [it for it in differences if evaluate(it, values) != 0]:
        raise CheckError(f"a printed equality is false: {false[0][:200]} is not 0")
    found = rank([gradient(it, loop.variables, values) for it in differences])
    if found != loop.size - 1:
        raise CheckError(f"{found} of {loop.size - 1} independent equalities were printed")


def check_output(loops: list[Loop], annotated: str) -> None:
    *annotations, _ = annotated.split("while (")
    if len(annotations) != len(loops):
        raise CheckError(f"the output has {len(annotations)} of {len(loops)} loops")
    for loop, annotation in zip(loops, annotations, strict=True):
        check_loop(loop, annotation)
