"""Times latin beside Sage's latin.py, and checks that the two agree on seeded random inputs.

That includes each row of the table in docs/python.md, which is run as it is printed.

pip install passagemath-{combinat,modules,flint,linbox,gap,groups,repl}
python crates/ls-python/benchmarks/against_sage.py
"""

import inspect
import pickle
import random
import re
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import sage.all__sagemath_combinat  # noqa: F401
from sage.combinat.matrices import latin as theirs
from sage.groups.perm_gps.permgroup_named import DihedralGroup
from sage.matrix.constructor import matrix
from sage.misc.persist import loads
from sage.modules.free_module_element import FreeModuleElement

import latin

SEEDS = range(5)
MANUAL = Path(__file__).parents[3] / "docs/python.md"


def require(holds: bool, what: str) -> None:
    if not holds:
        raise SystemExit(f"the two disagree: {what}")


def compare_completions() -> int:
    cases = 0
    for order in range(3, 8):
        for seed in range(40):
            grid = latin.random(order, holes=order * order * (40 + seed % 20) // 100, seed=seed)
            listed = {latin.Square(full) for full in theirs.dlxcpp_find_completions(grid.to_sage())}
            require(listed == set(latin.completions(grid.to_sage())), f"completions of {grid!r}")
            is_unique = grid.to_sage().is_uniquely_completable()
            require(is_unique == (latin.check(grid).completions == 1), f"uniqueness of {grid!r}")
            cases += 1
    return cases


def compare_genus() -> int:
    cases = 0
    for order in range(4, 7):
        for seed in range(10):
            square = latin.random(order, seed=seed)
            trades = latin.trades(square)
            some = trades[:: len(trades) // 8]
            some.append(latin.Trade.between(square, latin.random(order, seed=seed + 100)))
            # Sage's formula assumes one piece.
            for trade in (trade for trade in some if trade.genus is not None):
                genus = theirs.genus(trade.entries.to_sage(), trade.mate.to_sage())
                require(genus == trade.genus, f"genus of {trade!r}")
                cases += 1
    return cases


def table_inputs(seed: int) -> dict[str, Any]:
    """Values for the names in the manual's table."""
    draw = random.Random(seed)
    n = draw.randint(3, 5)
    first = latin.random(n, seed=seed)
    others = (latin.random(n, seed=draw.getrandbits(32)) for _ in range(100))
    second = next(other for other in others if other != first)
    partial = latin.random(n, holes=draw.choice([0, n, n * n // 2, 3 * n * n // 4]), seed=seed)
    if seed % 5 == 0:
        # No completion: the last cell of the first row has no symbol left.
        rest = [[-1] * n] * (n - 2)
        partial = latin.Square([[*range(n - 1), -1], [-1] * (n - 1) + [n - 1], *rest])
    around = draw.choice([first, second]).to_list()
    larger = [row + [-1] for row in around] + [[-1] * (n + 1)]
    array = partial.to_list()
    array[draw.randrange(n)][draw.randrange(n)] = draw.randint(-1, n)
    from_one = [[symbol + 1 for symbol in row] for row in around]
    trade = theirs.bitrade(first.to_sage(), second.to_sage())
    empty = theirs.LatinSquare(n)
    pair = draw.choice([trade, trade[:1] * 2, (trade[0], partial.to_sage()), (empty, empty)])
    return {
        "n": n,
        "k": draw.randint(1, 4),
        "r": draw.randrange(n),
        "c": draw.randrange(n),
        "L": first.to_sage(),
        "M": second.to_sage(),
        "P": partial.to_sage(),
        "S": partial,
        "A": theirs.LatinSquare(matrix(draw.choice([array, array, from_one]))),
        "Q": theirs.LatinSquare(matrix(draw.choice([around, larger]))),
        "T1": pair[0],
        "T2": pair[1],
        "G": DihedralGroup(n),
        "half_turn": (range(n)[::-1], range(n)[::-1], range(n)),
        **{name: draw.sample(range(n), n) for name in "xyz"},
    }


def plain(answer: Any) -> Any:
    """An answer of either side, in a form that can be compared with the other's."""
    if isinstance(answer, latin.Trade):
        return plain((answer.entries, answer.mate))
    if isinstance(answer, latin.Square):
        return answer.to_list()
    if isinstance(answer, theirs.LatinSquare):
        return plain(answer.square)
    if isinstance(answer, list | tuple | FreeModuleElement) or hasattr(answer, "nrows"):
        return [plain(member) for member in answer]
    return answer


def evaluate(cell: str, names: dict[str, Any]) -> Any:
    _, code, remainder = cell.split("`", 2)
    if not remainder:
        return plain(eval(code, names))
    require(remainder == " raises no `ValueError`", f"the cell {cell}")
    try:
        eval(code, names)
    except ValueError:
        return False
    return True


def compare_table() -> int:
    section = MANUAL.read_text(encoding="utf-8").split("## From Sage")[1]
    functions = [*vars(theirs).values(), *vars(theirs.LatinSquare).values()]
    for function in filter(inspect.isfunction, functions):
        if function.__module__ == theirs.__name__ and not function.__name__.startswith("_"):
            is_listed = re.search(rf"\b{function.__name__}[(`]", section) is not None
            require(is_listed, f"the manual does not list {function.__name__}")
    table = section.split("no counterpart")[0].splitlines()
    rows = [line[2:].split(" |")[:2] for line in table if line.startswith("| `")]
    modules = vars(theirs) | vars(latin) | {"pickle": pickle, "loads": loads}
    inputs = [modules | table_inputs(seed) for seed in range(100)]
    for left, ours in rows:
        answers = [(evaluate(left, names), evaluate(ours.strip(), names)) for names in inputs]
        if "genus" in ours:
            answers = [pair for pair in answers if pair[1] is not None]
        require(len(answers) > 50 and all(a == b for a, b in answers), f"{left} and{ours}")
        if isinstance(answers[0][1], bool):
            require(len({b for _, b in answers}) == 2, f"no input tells about {left}")
    return len(rows)


def timed(work: Callable[[Any], Any], inputs: Sequence[Any]) -> tuple[list[Any], float]:
    """The answers, and the mean CPU seconds of one."""
    start = time.process_time()
    answers = [work(item) for item in inputs]
    return answers, (time.process_time() - start) / len(inputs)


def report(task: str, ours: float, sage: float) -> None:
    print(f"| {task} | {ours * 1e3:.3f} | {sage * 1e3:.2f} | {sage / ours:.0f} |")


def turned(grid: Any) -> latin.Square:
    """Sage's gcs starts from the last cell, and our rule "first" from the first."""
    return latin.Square([row[::-1] for row in latin.Square(grid).rows[::-1]])


def race_critical_sets(order: int) -> None:
    squares = [latin.random(order, seed=seed) for seed in SEEDS]
    expected, sage = timed(lambda square: square.gcs(), [square.to_sage() for square in squares])
    inputs = [turned(square).to_sage() for square in squares]
    found, ours = timed(lambda square: latin.greedy(square, rule="first"), inputs)
    require(list(map(turned, found)) == list(map(latin.Square, expected)), "critical sets")
    report(f"A critical set of order {order}", ours, sage)


def race_counts(order: int, holes: int) -> None:
    grids = [latin.random(order, holes=holes, seed=seed).to_sage() for seed in SEEDS]
    expected, sage = timed(lambda grid: len(theirs.dlxcpp_find_completions(grid)), grids)
    found, ours = timed(latin.count_completions, grids)
    require(found == expected, "numbers of completions")
    mean = sum(found) / len(found)
    report(f"Count about {mean:.0f} completions, order {order}, {holes} holes", ours, sage)


def race_small_calls() -> None:
    grids = [latin.random(4, holes=10, seed=seed).to_sage() for seed in range(200)]
    expected, sage = timed(lambda grid: grid.is_uniquely_completable(), grids)
    kinds = {"Sage's object": grids, "a list": [latin.Square(grid).rows for grid in grids]}
    for kind, inputs in kinds.items():
        found, ours = timed(lambda grid: latin.count_completions(grid, limit=2) == 1, inputs)
        require(found == expected, "unique completion")
        report(f"Unique completion at order 4, from {kind}", ours, sage)


def main() -> None:
    print(f"Completions and uniqueness agree on {compare_completions()} grids.")
    print(f"The manual's table agrees in all {compare_table()} rows.")
    print(f"The genus agrees on {compare_genus()} trades.\n")
    print("| Task | latin, CPU ms | Sage, CPU ms | Times as fast |\n| --- | --: | --: | --: |")
    for order in (8, 9, 10):
        race_critical_sets(order)
    for order, holes in ((5, 21), (6, 29), (8, 40), (10, 53)):
        race_counts(order, holes)
    race_small_calls()


if __name__ == "__main__":
    main()
