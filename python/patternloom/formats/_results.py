"""Tables of observers' results."""

import re
from collections import defaultdict
from collections.abc import Mapping
from statistics import fmean
from unicodedata import normalize

from .._errors import BadTypeError, BadValueError, FileFormatError, quote
from ..channels import Comparisons, Ranks
from . import _tables
from ._tables import Row

Results = Mapping[str, Comparisons] | Mapping[str, Ranks]

#: Headings, in lower case and without anything but their letters.
_HEADINGS = {
    **dict.fromkeys(["picture", "image", "photo", "stimulus", "scene"], "picture"),
    **dict.fromkeys(["snr", "sn", "snrdb", "sndb"], "snr"),
    **dict.fromkeys(["rank", "ranks", "meanrank"], "rank"),
    **dict.fromkeys(["preferred", "preference", "choice"], "preferred"),
    "bsc": "bsc",
    "gaussian": "gaussian",
}
_LAYOUTS = (("rank",), ("preferred",), ("bsc", "gaussian"))


def _headings(row: Row) -> list[str | None]:
    named = row.fields[: max((k for k, field in enumerate(row.fields, 1) if field), default=0)]
    return [_HEADINGS.get(re.sub("[^a-z]|name$|file$", "", field.lower())) for field in named]


def _table(text: str) -> tuple[Row, list[Row]]:
    """The header, and the rows below it. The header shows what the delimiter is."""
    for delimiter in "\t;,| ":
        rows = [row for row in _tables.rows(text, delimiter) if any(row.fields)]
        for index, row in enumerate(rows):
            named = set(_headings(row))
            if "snr" in named and any(named.issuperset(layout) for layout in _LAYOUTS):
                return row, rows[index + 1 :]
    raise FileFormatError(
        "no row names the columns: snr, and either rank, or preferred, or bsc and gaussian"
    )


def decode(text: str) -> Results:
    """Rows of one picture and S/N are pooled: ranks are averaged, and counts added."""
    header, rows = _table(text)
    headings = _headings(header)
    layout, *others = (names for names in _LAYOUTS if set(headings).issuperset(names))
    if others or any(headings.count(name) > 1 for name in ("picture", "snr", *layout)):
        raise header.error(f"keep one kind of result, and each column once: {quote(header.fields)}")
    if not rows:
        raise header.error("there is nothing below the header")

    found: dict[str, dict[float, list[list[float]]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        if any(row.fields[len(headings) :]):
            raise row.error("the row is longer than the header; is a decimal comma unquoted?")
        name = "picture"
        if "picture" in headings:
            name = normalize("NFC", _tables.as_text(_field(row, headings.index("picture"))))
        if layout == ("preferred",):
            values = _vote(row, headings.index("preferred"))
        else:
            read = _number if layout == ("rank",) else _count
            values = [read(row, headings.index(column)) for column in layout]
        found[name][_number(row, headings.index("snr"))].append(values)

    if len({" ".join(name.lower().split()) for name in found}) < len(found):
        raise FileFormatError(
            f"two pictures' names differ only in case or spaces: {quote([*found])}"
        )
    ranks, comparisons = {}, {}
    for name, levels in found.items():
        columns = [list(zip(*values, strict=True)) for values in levels.values()]
        try:
            if layout == ("rank",):
                for rank in (rank for (given,) in columns for rank in given):
                    if not 1 <= rank <= len(levels):
                        raise BadValueError(
                            "a rank", f"must be from 1 to {len(levels)}, not {rank:g}"
                        )
                ranks[name] = Ranks(list(levels), [fmean(given) for (given,) in columns])
            else:
                bsc, gaussian = ([sum(column[side]) for column in columns] for side in (0, 1))
                comparisons[name] = Comparisons(list(levels), bsc, gaussian)
        except BadValueError as error:
            raise FileFormatError(f"for {quote(name)}, {error}") from None
    return ranks or comparisons


def _field(row: Row, index: int) -> str:
    if index >= len(row.fields) or not row.fields[index]:
        raise row.error("the field is empty", index)
    return row.fields[index]


def _number(row: Row, index: int) -> float:
    field = _field(row, index)
    value = _tables.number(field.lower().removesuffix("db").rstrip())
    if value is None:
        raise row.error(f"expected a number, not {quote(field)}", index)
    return value


def _count(row: Row, index: int) -> float:
    if re.search(r"[.,][0-9]{3}$|^[-−]", row.fields[index] if index < len(row.fields) else ""):
        raise row.error(f"write a count in plain digits, not as {quote(row.fields[index])}", index)
    return _number(row, index)


def _vote(row: Row, index: int) -> list[float]:
    if (word := _field(row, index).lower()) not in ("bsc", "gaussian"):
        raise row.error(f"expected bsc or gaussian, not {quote(row.fields[index])}", index)
    return [float(word == "bsc"), float(word == "gaussian")]


def encode(results: Mapping[str, Comparisons | Ranks]) -> bytes:
    """A row for each picture and S/N."""
    kinds = {type(result) for result in results.values()}
    if kinds not in ({Ranks}, {Comparisons}):
        raise BadTypeError(
            "thing", f"must map names to Ranks or to Comparisons, not {quote(results)}"
        )
    header = ["picture", "snr", *(["rank"] if kinds == {Ranks} else ["bsc", "gaussian"])]
    rows = [
        [str(name), *(int(value) if value.is_integer() else value for value in row)]
        for name, result in results.items()
        for row in zip(*vars(result).values(), strict=True)
    ]
    return _tables.encode([header, *rows])


WRITERS = {".csv": encode}
