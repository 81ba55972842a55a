"""Results compare as values, and what any release has pickled opens."""

import copy
import pickle
from pathlib import Path

import pytest

import latin

HERE = Path(__file__).parent
NAMED = latin.Square([["e", None, None], [None, "b", None], [None] * 3], symbols="e,a,b")


def results(grid):
    trade = latin.trades(grid)[0]
    return [
        latin.Square(grid),
        trade,
        latin.check(grid),
        latin.smallest(grid),
        latin.draw(grid, trade),
    ]


def shown(result):
    return (result.completion if isinstance(result, latin.Verdict) else result)._repr_svg_()


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_results_are_values_that_pickle_with_their_names(protocol):
    others = results("01../1.../..../...2")
    for result, again, other in zip(results(NAMED), results(NAMED), others, strict=True):
        back = pickle.loads(pickle.dumps(result, protocol))
        assert back == again == copy.deepcopy(result) != other
        assert (hash(back), shown(back)) == (hash(again), shown(again))
    several = latin.check("../..")
    assert pickle.loads(pickle.dumps(several, protocol)).differing == several.differing


def test_pickles_from_before_squares_had_names_open():
    square, never_zero, trade = pickle.loads((HERE / "unnamed.pickle").read_bytes())
    assert (square, square.symbols) == (latin.construct("cyclic", 3), [0, 1, 2])
    assert never_zero.rows == [[1, None, None], [None, 2, None], [None, None, None]]
    assert trade == latin.trades(square)[0]


def test_pickles_of_version_1_open():
    square, trade, verdict, best, picture = pickle.loads((HERE / "version-1.pickle").read_bytes())
    assert (square, trade, verdict) == (NAMED, latin.trades(NAMED)[0], latin.check(NAMED))
    assert (best.size, best.proved, picture) == (2, True, latin.draw(NAMED, trade))
    assert square.symbols == trade.mate.symbols == best.symbols == ["e", "a", "b"]


def test_pickles_with_regions_open():
    puzzle, verdict, picture = pickle.loads((HERE / "regions-1.pickle").read_bytes())
    assert (puzzle.level, puzzle.solution) == ("easy", latin.complete(puzzle, boxes=(2, 2)))
    assert verdict == latin.check(puzzle, boxes=(2, 2))
    assert picture == latin.draw(puzzle, boxes=(2, 2))
    assert pickle.loads(pickle.dumps([puzzle, verdict, picture])) == [puzzle, verdict, picture]
