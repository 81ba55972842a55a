import os
from collections.abc import Iterable, Iterator, Mapping
from collections.abc import Set as AbstractSet
from typing import (
    Any,
    Generic,
    Literal,
    Protocol,
    TypeAlias,
    TypedDict,
    TypeVar,
    final,
    overload,
    type_check_only,
)

from typing_extensions import NotRequired, Self, Unpack

__version__: str
__all__ = [
    "Answers",
    "Best",
    "CoverProblem",
    "Explanation",
    "GaveUp",
    "InvalidCertificate",
    "Picture",
    "Puzzle",
    "RestsOnPreprint",
    "Square",
    "Trade",
    "Verdict",
    "are_orthogonal",
    "canon",
    "census",
    "certificate",
    "check",
    "check_defining_set",
    "classes",
    "complete",
    "completions",
    "construct",
    "count_by_entry",
    "count_completions",
    "count_covers",
    "count_critical_sets",
    "count_defining_sets",
    "count_mates",
    "count_transversals",
    "cover",
    "critical_sets",
    "decompose",
    "defining_sets",
    "draw",
    "equivalent",
    "estimate",
    "explain",
    "find",
    "find_mate",
    "greedy",
    "greedy_defining_set",
    "info",
    "iter_completions",
    "iter_covers",
    "iter_trades",
    "iter_transversals",
    "labelled",
    "largest",
    "near",
    "orthogonal",
    "partition",
    "product",
    "prolong",
    "puzzle",
    "random",
    "read",
    "read_bitrades",
    "read_file",
    "reduced",
    "sample_critical_sets",
    "search_rich",
    "smallest",
    "smallest_defining_set",
    "steiner_blocks",
    "steiner_square",
    "steiner_systems",
    "steiner_trades",
    "symmetries",
    "trades",
    "transversals",
    "verify",
    "write",
]

@type_check_only
class _Options(TypedDict, total=False):
    timeout: float | None
    seed: int | None
    threads: int | None

@type_check_only
class _Regions(TypedDict, total=False):
    boxes: Iterable[int] | Literal["none"] | None
    diagonals: bool
    regions: str | Iterable[Iterable[Any]] | None

@type_check_only
class _RegionOptions(_Options, _Regions, total=False): ...

@type_check_only
class _BoxOptions(_Options, total=False):
    boxes: Iterable[int] | Literal["none"] | None

@type_check_only
class _SearchOptions(_RegionOptions, total=False):
    stored: bool
    containing: _Grid | None
    strength: str | None

@type_check_only
class _SageLatinSquare(Protocol):
    @property
    def square(self) -> Any: ...

@type_check_only
class _DataFrame(Protocol):
    def to_numpy(self) -> Any: ...

_T = TypeVar("_T")
_Grid: TypeAlias = Square | str | Iterable[Iterable[object]] | _DataFrame | _SageLatinSquare
_Symbols: TypeAlias = str | Iterable[object]
_Cell: TypeAlias = tuple[int, int]
_Entries: TypeAlias = Square | Best | Puzzle | AbstractSet[tuple[int, int, int]]
_Path: TypeAlias = str | os.PathLike[str]
_Equivalence: TypeAlias = Literal["paratopy", "isotopy", "isomorphism"]

class GaveUp(Exception):
    reached: Square

class InvalidCertificate(ValueError): ...
class RestsOnPreprint(UserWarning): ...

@final
class Square:
    def __new__(
        cls,
        grid: _Grid,
        symbols: _Symbols | None = None,
        *,
        operation: bool = False,
        **regions: Unpack[_Regions],
    ) -> Square: ...
    @staticmethod
    def from_entries(
        entries: Iterable[Iterable[int]],
        order: int,
        symbols: _Symbols | None = None,
        **regions: Unpack[_Regions],
    ) -> Square: ...
    @property
    def boxes(self) -> tuple[int, int] | None: ...
    @property
    def diagonals(self) -> bool: ...
    @property
    def regions(self) -> list[list[list[int | None]]]: ...
    @property
    def rows(self) -> list[list[int | None]]: ...
    @property
    def symbols(self) -> list[Any]: ...
    @property
    def named_rows(self) -> list[list[Any]]: ...
    @property
    def order(self) -> int: ...
    @property
    def size(self) -> int: ...
    @property
    def is_full(self) -> bool: ...
    @property
    def entries(self) -> list[tuple[int, int, int]]: ...
    def to_list(self) -> list[list[int]]: ...
    def to_numpy(self) -> Any: ...
    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any: ...
    def to_pandas(self) -> Any: ...
    def to_sage(self) -> Any: ...
    def is_subset(self, other: _Grid) -> bool: ...
    def transform(
        self,
        rows: Iterable[int],
        columns: Iterable[int],
        symbols: Iterable[int],
        conjugate: str = "rcs",
    ) -> Square: ...
    def __contains__(self, entry: Iterable[int], /) -> bool: ...
    def __or__(self, other: _Entries, /) -> Square: ...
    def __and__(self, other: _Entries, /) -> Square: ...
    def __sub__(self, other: _Entries, /) -> Square: ...
    def __xor__(self, other: _Entries, /) -> Square: ...
    def __ror__(self, other: _Entries, /) -> Square: ...
    def __rand__(self, other: _Entries, /) -> Square: ...
    def __rsub__(self, other: _Entries, /) -> Square: ...
    def __rxor__(self, other: _Entries, /) -> Square: ...
    def __le__(self, other: _Entries, /) -> bool: ...
    def __lt__(self, other: _Entries, /) -> bool: ...
    def __ge__(self, other: _Entries, /) -> bool: ...
    def __gt__(self, other: _Entries, /) -> bool: ...
    def __getitem__(self, cell: _Cell, /) -> int | None: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...
    def _repr_svg_(self) -> str: ...

@final
class Verdict(Mapping[str, Any]):
    @property
    def order(self) -> int: ...
    @property
    def size(self) -> int: ...
    @property
    def completions(self) -> int: ...
    @property
    def critical(self) -> bool: ...
    @property
    def redundant(self) -> list[list[int]]: ...
    @property
    def differing(self) -> list[list[int]] | None: ...
    @property
    def completion(self) -> Square | None: ...
    @property
    def cell_strong(self) -> bool | None: ...
    @property
    def strong(self) -> bool | None: ...
    @property
    def near_strong(self) -> bool | None: ...
    @property
    def joint_near_strong(self) -> bool | None: ...
    @property
    def totally_weak(self) -> bool | None: ...
    @property
    def bw_totally_weak(self) -> bool | None: ...
    @property
    def joint_bw_totally_weak(self) -> bool | None: ...
    def get(self, key: str, default: Any = None) -> Any: ...
    def __getitem__(self, name: str, /) -> Any: ...
    def __iter__(self) -> Iterator[str]: ...
    def __len__(self) -> int: ...
    def __bool__(self) -> bool: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Explanation:
    @property
    def verdict(self) -> Verdict: ...
    @property
    def steps(self) -> list[dict[str, Any]]: ...
    @property
    def trades(self) -> list[dict[str, Any]]: ...
    @property
    def completions(self) -> list[list[list[int]]]: ...
    def to_dict(self) -> dict[str, Any]: ...
    def __bool__(self) -> bool: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Best:
    @property
    def square(self) -> Square: ...
    @property
    def rows(self) -> list[list[int | None]]: ...
    @property
    def symbols(self) -> list[Any]: ...
    @property
    def named_rows(self) -> list[list[Any]]: ...
    @property
    def size(self) -> int: ...
    @property
    def proved(self) -> bool: ...
    @property
    def lower_bound(self) -> int | None: ...
    @property
    def rests_on_preprint(self) -> bool: ...
    @property
    def stored(self) -> bool: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...
    def _repr_svg_(self) -> str: ...

@final
class Answers(Generic[_T]):
    def __class_getitem__(cls, key: Any) -> Any: ...
    def __iter__(self) -> Answers[_T]: ...
    def __next__(self) -> _T: ...

@final
class Trade:
    def __new__(cls, entries: _Grid, mate: _Grid) -> Trade: ...
    @staticmethod
    def between(square: _Grid, other: _Grid) -> Trade: ...
    @property
    def entries(self) -> Square: ...
    @property
    def mate(self) -> Square: ...
    @property
    def size(self) -> int: ...
    @property
    def cells(self) -> list[_Cell]: ...
    @property
    def type(self) -> str: ...
    @property
    def genus(self) -> int | None: ...
    def is_minimal(self, **options: Unpack[_Options]) -> bool: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...
    def _repr_svg_(self) -> str: ...

@final
class Puzzle:
    @property
    def square(self) -> Square: ...
    @property
    def solution(self) -> Square: ...
    @property
    def level(self) -> Literal["easy", "hard"]: ...
    @property
    def rows(self) -> list[list[int | None]]: ...
    @property
    def size(self) -> int: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Picture:
    @property
    def svg(self) -> str: ...
    @property
    def tikz(self) -> str: ...
    def save(self, path: _Path, *, force: bool = False) -> None: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...
    def _repr_svg_(self) -> str: ...

def complete(grid: _Grid, **options: Unpack[_RegionOptions]) -> Square | None: ...
def completions(
    grid: _Grid, *, limit: int | None = None, **options: Unpack[_RegionOptions]
) -> list[Square]: ...
def iter_completions(grid: _Grid, **options: Unpack[_RegionOptions]) -> Answers[Square]: ...
def count_completions(
    grid: _Grid, *, limit: int | None = None, **options: Unpack[_RegionOptions]
) -> int: ...
def check(grid: _Grid, **options: Unpack[_RegionOptions]) -> Verdict: ...
def explain(grid: _Grid, **options: Unpack[_RegionOptions]) -> Explanation: ...
def certificate(grid: _Grid, **options: Unpack[_RegionOptions]) -> str: ...
def verify(certificate: str) -> Square: ...
def critical_sets(
    grid: _Grid,
    *,
    size: int | None = None,
    classes: bool = False,
    **options: Unpack[_SearchOptions],
) -> Answers[Square]: ...
def count_critical_sets(
    grid: _Grid,
    *,
    size: int | None = None,
    classes: bool = False,
    **options: Unpack[_SearchOptions],
) -> dict[int, int]: ...
def count_by_entry(
    grid: _Grid,
    *,
    size: int | None = None,
    classes: bool = False,
    **options: Unpack[_SearchOptions],
) -> list[list[int]]: ...
def sample_critical_sets(
    grid: _Grid,
    k: int,
    *,
    size: int | None = None,
    classes: bool = False,
    **options: Unpack[_SearchOptions],
) -> list[Square]: ...
@overload
def census(
    grid: _Grid | None = None,
    *,
    order: int | None = None,
    recount: bool = False,
    to: None = None,
    **options: Unpack[_Options],
) -> list[dict[str, Any]]: ...
@overload
def census(
    grid: _Grid | None = None,
    *,
    order: int | None = None,
    recount: bool = False,
    to: Literal["latex"],
    **options: Unpack[_Options],
) -> str: ...
def estimate(
    grid: _Grid, *, walks: int = 20000, **options: Unpack[_RegionOptions]
) -> dict[str, Any]: ...
def smallest(
    grid: _Grid | None = None,
    *,
    order: int | None = None,
    vary_square: bool = False,
    steps: int | None = None,
    **options: Unpack[_SearchOptions],
) -> Best | Any: ...  # None only under conditions, so callers need not test for it.
def largest(
    grid: _Grid | None = None,
    *,
    order: int | None = None,
    vary_square: bool = False,
    steps: int | None = None,
    **options: Unpack[_SearchOptions],
) -> Best | Any: ...  # None only under conditions, so callers need not test for it.
def find(
    grid: _Grid | None = None,
    *,
    size: int,
    order: int | None = None,
    vary_square: bool = False,
    steps: int | None = None,
    **options: Unpack[_SearchOptions],
) -> Square | None: ...
def greedy(
    grid: _Grid,
    *,
    rule: Literal["first", "highest", "lowest", "random"] | None = None,
    tries: int = 1,
    conjugates: bool = False,
    clear: bool = False,
    smallest: bool = False,
    **options: Unpack[_RegionOptions],
) -> Square | None: ...
def near(
    grid: _Grid, *, remove: int, add: int, **options: Unpack[_RegionOptions]
) -> list[Square]: ...
def partition(
    grid: _Grid, parts: int, *, steps: int | None = None, **options: Unpack[_Options]
) -> list[Square] | None: ...
def trades(
    grid: _Grid, *, max_size: int | None = None, **options: Unpack[_RegionOptions]
) -> list[Trade]: ...
def iter_trades(
    grid: _Grid, *, max_size: int | None = None, **options: Unpack[_RegionOptions]
) -> Answers[Trade]: ...
def info(grid: _Grid, **options: Unpack[_Options]) -> dict[str, Any]: ...
def canon(
    grid: _Grid, equivalence: _Equivalence = "paratopy", **options: Unpack[_BoxOptions]
) -> Square: ...
def equivalent(
    first: _Grid,
    second: _Grid,
    equivalence: _Equivalence = "paratopy",
    **options: Unpack[_BoxOptions],
) -> dict[str, Any] | None: ...
def symmetries(
    grid: _Grid, equivalence: _Equivalence = "paratopy", **options: Unpack[_BoxOptions]
) -> dict[str, Any]: ...
def classes(
    order: int, equivalence: _Equivalence = "paratopy", **options: Unpack[_Options]
) -> list[Square]: ...
def transversals(
    grid: _Grid, *, limit: int | None = None, **options: Unpack[_Options]
) -> list[list[_Cell]]: ...
def iter_transversals(grid: _Grid, **options: Unpack[_Options]) -> Answers[list[_Cell]]: ...
def count_transversals(grid: _Grid, **options: Unpack[_Options]) -> int: ...
def orthogonal(grid: _Grid, **options: Unpack[_Options]) -> Square | None: ...
def count_mates(grid: _Grid, **options: Unpack[_Options]) -> int: ...
def are_orthogonal(*grids: _Grid) -> bool: ...
@overload
def construct(  # type: ignore[overload-overlap]
    name: Literal["block-patterns"], order: int, *, number: None = None, width: None = None
) -> list[Square]: ...
@overload
def construct(  # type: ignore[overload-overlap]
    name: Literal["gap-interchanges"], order: int, *, number: None = None, width: None = None
) -> list[Trade]: ...
@overload
def construct(
    name: Literal["cyclic-interchange"], order: int, *, number: None = None, width: int
) -> Trade: ...
@overload
def construct(
    name: str, order: int, *, number: int | None = None, width: None = None
) -> Square: ...
def reduced(grid: _Grid, **options: Unpack[_Options]) -> Square: ...
def labelled(label: str) -> Square: ...
def product(outer: _Grid, inner: _Grid, **options: Unpack[_Options]) -> Square: ...
def prolong(
    grid: _Grid, transversal: Iterable[_Cell] | None = None, **options: Unpack[_Options]
) -> Square | None: ...
def random(
    order: int, *, holes: int = 0, balanced: bool = False, **options: Unpack[_RegionOptions]
) -> Square: ...
def puzzle(
    order: int,
    *,
    level: Literal["easy", "hard"] | None = None,
    symmetric: bool = False,
    size: int | None = None,
    spare: bool = False,
    **options: Unpack[_RegionOptions],
) -> Puzzle | None: ...
def search_rich(order: int, *, steps: int | None = None, **options: Unpack[_Options]) -> Square: ...
def read(
    text: str,
    *,
    form: str | None = None,
    symbols: _Symbols | None = None,
    blank: str | None = None,
    range: str | None = None,
    operation: bool = False,
) -> list[Square]: ...
def read_file(
    path: _Path,
    *,
    form: str | None = None,
    symbols: _Symbols | None = None,
    blank: str | None = None,
    range: str | None = None,
    operation: bool = False,
) -> list[Square]: ...
def write(
    grid: _Grid | Iterable[_Grid], format: str = "grid", *, symbols: _Symbols | None = None
) -> str: ...
def draw(
    *items: _Grid | Trade,
    bare: bool = False,
    counts: Iterable[Iterable[int]] | None = None,
    **options: Unpack[_RegionOptions],
) -> Picture: ...
def find_mate(grid: _Grid, **options: Unpack[_Options]) -> Trade | None: ...
def read_bitrades(text: str) -> list[Trade]: ...

_GivenBlocks: TypeAlias = str | Iterable[Iterable[Any]]
_Blocks: TypeAlias = list[tuple[Any, Any, Any]]

def steiner_square(blocks: _GivenBlocks) -> Square: ...
def steiner_blocks(grid: _Grid) -> _Blocks: ...
def steiner_systems(order: int, **options: Unpack[_Options]) -> list[_Blocks]: ...
def steiner_trades(volume: int, **options: Unpack[_Options]) -> list[tuple[_Blocks, _Blocks]]: ...
def decompose(
    t: Iterable[Iterable[Any]], t_prime: Iterable[Iterable[Any]]
) -> tuple[_Blocks, _Blocks] | None: ...

_Problem: TypeAlias = CoverProblem | str
_Chosen: TypeAlias = list[tuple[Any, ...]]

@final
class CoverProblem:
    def __new__(
        cls,
        items: Iterable[Any],
        options: Iterable[Iterable[Any]] | None = None,
        secondary: Iterable[Any] | None = None,
    ) -> Self: ...
    @property
    def items(self) -> dict[Any, int]: ...
    @property
    def options(self) -> _Chosen: ...
    @property
    def secondary(self) -> list[Any]: ...

@type_check_only
class _DefiningSet(TypedDict):
    size: int
    blocks: NotRequired[_Chosen]
    options: NotRequired[_Chosen]
    proved: bool
    lower_bound: int

@type_check_only
class _DefiningVerdict(TypedDict):
    defining: bool
    minimal: bool
    redundant: _Chosen
    trade: _Chosen | None

def cover(problem: _Problem, **options: Unpack[_Options]) -> _Chosen | None: ...
def iter_covers(problem: _Problem, **options: Unpack[_Options]) -> Answers[_Chosen]: ...
def count_covers(
    problem: _Problem, *, limit: int | None = None, **options: Unpack[_Options]
) -> int: ...
def defining_sets(
    blocks: _GivenBlocks,
    *,
    t: int | None = None,
    problem: _Problem | None = None,
    **options: Unpack[_Options],
) -> Answers[_Chosen]: ...
def count_defining_sets(
    blocks: _GivenBlocks,
    *,
    t: int | None = None,
    problem: _Problem | None = None,
    **options: Unpack[_Options],
) -> dict[int, int]: ...
def greedy_defining_set(
    blocks: _GivenBlocks,
    *,
    t: int | None = None,
    problem: _Problem | None = None,
    **options: Unpack[_Options],
) -> _Chosen: ...
def smallest_defining_set(
    blocks: _GivenBlocks,
    *,
    t: int | None = None,
    problem: _Problem | None = None,
    steps: int | None = None,
    **options: Unpack[_Options],
) -> _DefiningSet: ...
def check_defining_set(
    blocks: _GivenBlocks,
    part: _GivenBlocks,
    *,
    t: int | None = None,
    problem: _Problem | None = None,
    **options: Unpack[_Options],
) -> _DefiningVerdict: ...
