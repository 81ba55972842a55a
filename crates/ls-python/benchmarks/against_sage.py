"""Times latin beside Sage's latin.py, and checks that the two agree on seeded random inputs.

pip install passagemath-{combinat,modules,flint,linbox,gap,groups,repl}
python crates/ls-python/benchmarks/against_sage.py
"""

import time
from collections.abc import Callable, Sequence
from typing import Any

import sage.all__sagemath_combinat  # noqa: F401
from sage.combinat.matrices import latin as theirs

import latin

SEEDS = range(5)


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
    print(f"The genus agrees on {compare_genus()} trades.\n")
    print("| Task | latin, CPU ms | Sage, CPU ms | Times as fast |\n| --- | --: | --: | --: |")
    for order in (8, 9, 10):
        race_critical_sets(order)
    for order, holes in ((5, 21), (6, 29), (8, 40), (10, 53)):
        race_counts(order, holes)
    race_small_calls()


if __name__ == "__main__":
    main()
