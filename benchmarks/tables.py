"""Large tables: the first step of 149 random cells, each of whose neighbourhoods is new."""

import random
from collections.abc import Iterator
from time import perf_counter

from benchmarks.report import Figure
from pentagrid.automaton.rules.rule_file import read_rule
from pentagrid.automaton.stepping.world import World


def _tables(rng: random.Random) -> Iterator[tuple[str, str, list[str]]]:
    digits = "0123456789"
    yield "five bound variables", "rotate", [f"{s},a,a,b,b,c,c,d,d,e,e,0" for s in digits[1:]]
    for name, free in (("10,000 permute transitions", ""), ("the same with variables", "ab")):
        rows = {(rng.choice(digits[1:]), *sorted(rng.choices(digits, k=10))) for _ in range(11_000)}
        chosen = rng.sample(sorted(rows), 10_000)
        yield name, "permute", [",".join([*row[: 11 - len(free)], *free, "1"]) for row in chosen]


def run() -> Iterator[Figure]:
    rng = random.Random(1)
    cells = {cell: rng.randrange(1, 10) for cell in range(149)}
    variables = [f"var {name}={{0,1,2,3,4,5,6,7,8,9}}" for name in "abcde"]
    for name, symmetry, lines in _tables(rng):
        text = "\n".join(
            ["tiling:{5,4}\nn_states:10", f"symmetries:{symmetry}", *variables, *lines]
        )
        start = perf_counter()
        rules = read_rule(text, name).rules
        read = perf_counter()
        World(cells, rules).run(1)
        yield Figure(f"{name}: a step", perf_counter() - read, "s", at_most=0.2)
        yield Figure(f"{name}: reading and checking the table", read - start, "s")
