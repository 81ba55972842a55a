"""Under the defaults, nothing that a user gave is changed, lost or overwritten."""

import pickle
import warnings

import pytest

import latin

SUDOKU = latin.puzzle(9, boxes=(3, 3), seed=2)


def test_the_searches_stay_within_a_partial_square():
    given = latin.Square("12./2../..2")
    sets = set(latin.critical_sets(given))
    whole = latin.critical_sets(latin.complete(given))
    assert sets == {each for each in whole if each.is_subset(given)} != set()
    best = [latin.smallest(given).square, latin.largest(given).square]
    assert {latin.greedy(given), latin.find(given, size=2), *best} <= sets
    triangle = latin.construct("triangle-critical", 5)
    assert latin.smallest(triangle).square == triangle
    assert latin.smallest(triangle, vary_square=True).size == 6


def test_a_puzzle_keeps_its_regions():
    assert latin.check(SUDOKU).critical and latin.complete(SUDOKU) == SUDOKU.solution
    assert latin.count_transversals(SUDOKU) == latin.count_transversals(SUDOKU.solution)
    assert latin.greedy(SUDOKU) == SUDOKU.square
    assert latin.check(latin.greedy(latin.complete(SUDOKU))).critical
    assert not latin.check(SUDOKU, boxes="none")
    with pytest.raises(ValueError, match="regions"):
        latin.partition(SUDOKU.solution, 2)


@pytest.mark.parametrize(
    "regions",
    [{"boxes": (2, 3)}, {"diagonals": True}, {"regions": "aaabbb/aaabbb" + "/......" * 4}],
)
def test_the_regions_survive_every_copy(regions):
    square = latin.puzzle(6, seed=1, **regions).square
    assert not latin.check(square, boxes="none")
    turn = [1, 2, 3, 4, 5, 0]
    for copy in (
        pickle.loads(pickle.dumps(square)),
        eval(repr(square), {"Square": latin.Square}),
        latin.Square(latin.write(square, "json")),
        latin.Square(square, "abcdef"),
        latin.Square(square.rows, **regions),
        square.transform(turn, turn, turn, "crs"),
    ):
        assert latin.check(copy).critical
    with pytest.raises(ValueError, match="conjugate"):
        square.transform(turn, turn, turn, "scr")


@pytest.mark.parametrize(
    "ask", [latin.complete, latin.check, latin.count_completions, latin.iter_completions]
)
def test_a_sudoku_without_its_boxes_is_refused(ask):
    with pytest.raises(ValueError, match=r"boxes=\(3, 3\)"):
        ask(SUDOKU.rows)


@pytest.mark.parametrize("name", ["thesis.tex", "logo.svg"])
def test_a_picture_replaces_only_a_picture(tmp_path, name):
    path, picture = tmp_path / name, latin.draw(SUDOKU)
    path.write_text("Years of work")
    with pytest.raises(FileExistsError, match="force=True"):
        picture.save(path)
    assert path.read_text() == "Years of work"
    picture.save(path, force=True)
    picture.save(path)
    assert path.read_text() in (picture.svg, picture.tikz)


def test_a_preprint_is_named():
    with pytest.warns(latin.RestsOnPreprint):
        assert latin.find(order=8, size=15) is None
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert latin.find(order=8, size=60) is None
    assert "rests_on_preprint=True" in repr(latin.smallest(latin.construct("cyclic", 12)))


def test_a_greedy_pass_that_gives_up_has_what_it_reached():
    square = latin.random(40, seed=1)
    with pytest.raises(latin.GaveUp, match="may not be critical") as caught:
        latin.greedy(square, rule="highest", timeout=0.3)
    assert latin.complete(caught.value.reached) == square


def test_an_empty_list_that_rests_on_the_preprint_says_so():
    with pytest.warns(latin.RestsOnPreprint):
        assert not list(latin.critical_sets(latin.construct("cyclic", 9), size=19))


def test_a_count_is_exact_or_an_error():
    assert latin.count_completions([[None] * 7] * 7) == 61_479_419_904_000
    with pytest.raises(OverflowError):
        latin.count_completions([[None] * 25] * 25, boxes=(5, 5))
